package unbounded

import (
	"context"
	"slices"

	"github.com/lariat-solver/lariat/internal/engine/method"
	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// readingWork is about what it takes to read a game, for each of its gates, in steps of a BDD operation.
const readingWork = 20

// solver decides a game over integers.
type solver func(context.Context, method.Problem) (method.Result, error)

// solveAsIntegers reads the ranges of so many bits as integers.
func solveAsIntegers(ctx context.Context, p method.Problem, bits int, by solver) (method.Result, error) {
	finite := p.Model
	m, err := finite.AsIntegers.Read(ctx, bits)
	turns.Spend(ctx, turns.Work(readingWork*finite.Circuit.Len()))
	switch {
	case ctx.Err() != nil:
		return method.Result{}, context.Cause(ctx)
	case err != nil:
		return method.Result{}, method.Withdraw("the arithmetic is not linear")
	}
	p.Model, p.Racing = m, false
	result, err := by(ctx, p)
	if err != nil && ctx.Err() == nil {
		return result, method.Withdraw(err.Error())
	}
	if result.Strategy != nil {
		result.Strategy = inBits(result.Strategy, m, finite)
	}
	return result, err
}

// inBits turns a strategy for m into one for the finite game that m was read from. The monitors of m become its memory.
func inBits(s *model.Strategy, m, finite *model.Model) *model.Strategy {
	s.Memory = slices.Concat(m.MonitorOf(s.Spec), s.Memory)
	b := integer.NewBuilder(s.Circuit.Clone(), s.Integers.Readings)
	// Each observed bit of the finite game has a stand-in here: the same bit of m, or a new one for an integer.
	target, words := map[circuit.Lit]circuit.Lit{}, map[integer.Symbol]bitvec.Int{}
	for id, v := range finite.Observed() {
		own := m.Variables[id]
		for next, bits := range [][]circuit.Lit{v.Bits, v.Next} {
			standIns := [][]circuit.Lit{own.Bits, own.Next}[next]
			if own.Type.Kind == model.Integer {
				standIns = nil
				for range bits {
					standIns = append(standIns, b.Circuit.Input())
				}
				words[integer.SymbolOf(id, next == 1)] = bitvec.Int{Bits: standIns, Low: v.Type.Low, High: v.Type.High}
			}
			for i, bit := range bits {
				target[standIns[i]] = bit
			}
		}
	}
	w := b.Rewriter(integer.Substitution{Symbol: func(s integer.Symbol) integer.Number { return integer.Bounded(words[s]) }})
	result := &model.Strategy{Spec: s.Spec, Player: s.Player, Circuit: finite.Circuit.Clone(), Start: map[circuit.Lit]circuit.Lit{}, Moves: map[circuit.Lit]circuit.Lit{}}
	var roots []circuit.Lit
	var stores []func(circuit.Lit)
	carry := func(l circuit.Lit, store func(circuit.Lit)) { roots, stores = append(roots, l), append(stores, store) }
	functions, _ := m.Functions()
	finiteFunctions, _ := finite.Functions()
	isDefined := func(bit circuit.Lit) bool { _, defined := finiteFunctions[bit]; return defined }
	for phase, layers := range [][]model.Layer{m.Start, m.Round} {
		from, to := [...]map[circuit.Lit]circuit.Lit{s.Start, s.Moves}[phase], [...]map[circuit.Lit]circuit.Lit{result.Start, result.Moves}[phase]
		for _, l := range layers {
			if phase == 0 && m.StartOwner(l, m.Specs[s.Spec]) != s.Player || phase == 1 && l.Player1Owns == model.OwnedBy(s.Player.Opponent()) {
				continue
			}
			moves := layerInBits(w, l, l.Definitions(from, functions), words, s.Integers.Values, m.Integers.Assigned)
			inliner := b.Circuit.Inliner(moves)
			for _, bit := range sortedKeys(moves) {
				if real, observed := target[bit]; observed && (phase == 0 || !isDefined(real)) {
					carry(inliner.Inline(bit), func(move circuit.Lit) { to[real] = move })
				}
			}
		}
	}
	result.Memory = make([]model.Latch, len(s.Memory))
	monitors := b.Circuit.Inliner(monitorUpdates(m, functions, w))
	for i, latch := range s.Memory {
		result.Memory[i].Bit = result.Circuit.Input()
		target[latch.Bit] = result.Memory[i].Bit
		carry(monitors.Inline(w.Lit(latch.Next)), func(next circuit.Lit) { result.Memory[i].Next = next })
	}
	// The finite game's own monitors are no part of the region, which would then claim too much.
	if result.Region = circuit.True; len(m.MonitorOf(s.Spec)) == 0 {
		carry(w.Lit(s.Region), func(region circuit.Lit) { result.Region = region })
		for _, cut := range s.Cuts {
			carry(w.Lit(cut), func(cut circuit.Lit) { result.Cuts = append(result.Cuts, cut) })
		}
	}
	for i, l := range result.Circuit.Import(b.Circuit, func(input circuit.Lit) circuit.Lit { return target[input] }, roots...) {
		stores[i](l)
	}
	for _, bit := range s.Order {
		bits := []circuit.Lit{target[bit]}
		if r := s.Integers.Readings[bit.Node()]; r != nil {
			bits = slices.Clone(finite.Variables[r.Form[0].Symbol.Variable()].Bits)
			slices.Reverse(bits)
		}
		if bits[0] != circuit.False && !slices.Contains(result.Order, bits[0]) {
			result.Order = append(result.Order, bits...)
		}
	}
	result.StartMonitors(finite)
	return result
}

// layerInBits defines all bits of a layer, those of its integers included.
func layerInBits(
	w *integer.Rewriter, l model.Layer, definitions map[circuit.Lit]circuit.Lit,
	words map[integer.Symbol]bitvec.Int, sources ...map[integer.Symbol]integer.Number,
) map[circuit.Lit]circuit.Lit {
	for _, bit := range sortedKeys(definitions) {
		definitions[bit] = w.Lit(definitions[bit])
	}
	for _, symbol := range l.Integers {
		for _, source := range sources {
			if source[symbol] == nil {
				continue
			}
			value, _ := w.Number(source[symbol]).AsBounded()
			word := words[symbol]
			for i, bit := range w.Bits.Code(value, word.Low, len(word.Bits)) {
				definitions[word.Bits[i]] = bit
			}
		}
	}
	return definitions
}

// monitorUpdates defines the next bits of the monitors.
func monitorUpdates(m *model.Model, functions map[circuit.Lit]circuit.Lit, w *integer.Rewriter) map[circuit.Lit]circuit.Lit {
	updates := map[circuit.Lit]circuit.Lit{}
	_, next := m.MonitorBits()
	for _, bit := range next {
		updates[bit] = w.Lit(functions[bit])
	}
	return updates
}
