package unbounded

import (
	"maps"
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
)

// translation turns a strategy for the finite game into one for the real game, which computes each cell from the real values.
type translation struct {
	*attempt
	*integer.Builder
	from, to *model.Strategy
	// functions and realFunctions are those of the finite game and of the real one.
	functions, realFunctions map[circuit.Lit]circuit.Lit
}

// strategy returns the prover's for a specification of m, given a winning one for the finite game.
func (a *attempt) strategy(from *model.Strategy, m *model.Model, spec int) *model.Strategy {
	b := integer.NewBuilder(from.Circuit.Clone(), a.Readings)
	s := &model.Strategy{
		Spec: spec, Player: a.prover, Circuit: b.Circuit, Start: map[circuit.Lit]circuit.Lit{}, Moves: map[circuit.Lit]circuit.Lit{},
		Integers: &model.IntegerMoves{Readings: b.Readings, Values: map[integer.Symbol]integer.Number{}},
	}
	t := &translation{attempt: a, Builder: b, from: from, to: s}
	t.functions, _ = a.finite.Functions()
	t.realFunctions, _ = m.Functions()

	first := map[circuit.Lit]circuit.Lit{}
	start := t.phase(a.start, a.finite.Start, from.Start, s.Start, first)
	// What was chosen at the start alone can be computed again in the first state, and is 0 in all others.
	begun, definitions := t.Circuit.Input(), map[circuit.Lit]circuit.Lit{}
	current, next := a.finite.StateBits()
	for i, bit := range current {
		if _, firstOnly := first[bit]; firstOnly {
			definitions[bit], definitions[next[i]] = t.Circuit.And(begun.Not(), start.Lit(bit)), circuit.False
		}
	}
	t.define(definitions, a.tracked, false)
	t.define(definitions, a.tracked, true)
	counter, invariant := t.countPeriods(definitions)
	latches := slices.Concat(from.Memory, counter)
	for _, bit := range a.memory {
		definitions[bit.next], latches = bit.update, append(latches, model.Latch{Bit: bit.now, Next: bit.update})
	}
	for i, bit := range a.names {
		definitions[a.nextNames[i]], latches = from.Moves[a.nextNames[i]], append(latches, model.Latch{Bit: bit, Next: a.nextNames[i]})
	}
	round := t.phase(a.round, a.finite.Round, from.Moves, s.Moves, definitions)
	s.Region, s.Cuts = t.Circuit.And(round.Lit(from.Region), invariant), round.Lits(from.Cuts)
	roots := slices.Concat([]circuit.Lit{s.Region}, s.Cuts, slices.Collect(maps.Values(s.Moves)))
	for _, latch := range latches {
		s.Memory = append(s.Memory, model.Latch{Bit: latch.Bit, Next: round.Lit(latch.Next)})
		roots = append(roots, round.Lit(latch.Next))
	}
	for _, value := range s.Integers.Values {
		roots = append(roots, value.Lits()...)
	}
	if slices.Contains(t.Circuit.Support(roots...), begun) {
		s.Memory = append(s.Memory, model.Latch{Bit: begun, Next: circuit.True})
	}
	if a.periods != nil {
		s.Order = t.order(counter, definitions)
	}
	s.StartMonitors(m)
	return s
}

// order returns the bits of a counter, and then the order that suited the finite game, with a reading in the place of each cell.
func (t *translation) order(counter []model.Latch, definitions map[circuit.Lit]circuit.Lit) (order []circuit.Lit) {
	for _, latch := range slices.Backward(counter) {
		order = append(order, latch.Bit)
	}
	rest := t.from.Order
	isObserved := func(bit circuit.Lit) bool {
		return slices.ContainsFunc(t.game.Observed(), func(v model.Variable) bool { return slices.Contains(v.Bits, bit) })
	}
	// The verifier takes the memory that leads an order for the counter, so a bit of the game follows it.
	if i := slices.IndexFunc(rest, isObserved); i > 0 {
		rest = slices.Concat(rest[i:i+1], rest[:i], rest[i+1:])
	}
	for _, bit := range rest {
		order = append(order, bit)
		for _, r := range t.Readings.In(t.Circuit, definitions[bit]) {
			order = append(order, r.Value.Bits[0])
		}
	}
	return order
}

// define gives the bits of each cell in a pool their real values, now or after the round.
func (t *translation) define(definitions map[circuit.Lit]circuit.Lit, in pool, later bool) {
	value := func(f integer.Form) integer.Number {
		if later {
			f = f.Rename(integer.Symbol.Next)
		}
		return integer.Linear(f, bitvec.Number(0))
	}
	set := func(cell, to bitvec.Int) {
		for i, bit := range t.Bits.Word(to, len(cell.Bits)) {
			definitions[cell.Bits[i]] = bit
		}
		if !later {
			t.to.Integers.Terms = append(t.to.Integers.Terms, t.Readings.In(t.Circuit, to.Bits...)...)
		}
	}
	for _, term := range in.terms {
		number := bitvec.Number(0)
		for _, r := range term.runs {
			number = t.Bits.Add(number, t.Bits.Sub(t.Clamp(value(term.form), r.low, r.high), bitvec.Constant(r.low)))
		}
		set(pick(later, term.cell, term.next), number)
	}
	for _, r := range in.residues {
		set(pick(later, r.cell, r.next), t.Mod(value(integer.Form{{Symbol: r.symbol, Factor: 1}}), r.modulus))
	}
}

// phase translates the moves of a phase, and returns a rewriter for whatever else reads it. It adds to the definitions.
func (t *translation) phase(p *phase, layers []model.Layer, from, to, definitions map[circuit.Lit]circuit.Lit) (real *integer.Rewriter) {
	real = t.Rewriter(integer.Substitution{
		ByClamps: func(integer.Form) bool { return true },
		Input: func(bit circuit.Lit) (circuit.Lit, bool) {
			if definition, defined := definitions[bit]; defined {
				return real.Lit(definition), true
			}
			return bit, false
		},
	})
	t.define(definitions, p.observed, false)
	for i, st := range p.stages {
		moves := layers[i].Definitions(from, t.functions)
		inliner, added := t.Circuit.Inliner(moves), map[circuit.Lit]circuit.Lit{}
		maps.Copy(definitions, st.selectors)
		for _, x := range st.added {
			for _, bit := range x.Bits {
				if st.own != circuit.False {
					added[bit] = inliner.Inline(moves[bit])
				}
				definitions[bit] = t.Circuit.Ite(st.own, added[bit], definitions[bit])
			}
		}
		if st.own == circuit.False {
			continue
		}
		for _, bit := range st.choices {
			_, given := from[bit]
			if _, fixed := t.realFunctions[bit]; given || !fixed {
				to[bit] = real.Lit(inliner.Inline(moves[bit]))
			}
		}
		own := t.Rewriter(integer.Substitution{
			Input: func(bit circuit.Lit) (circuit.Lit, bool) {
				move, isAdded := added[bit]
				return move, isAdded
			},
			Symbol: func(s integer.Symbol) integer.Number {
				if slices.Contains(st.inputs, s) { // it counts only where the opponent moves
					return integer.Constant(new(big.Int))
				}
				return nil
			},
		})
		for _, s := range sortedKeys(p.values) {
			if p.stageOf[s] == i && t.game.Integers.Assigned[s] == nil {
				t.to.Integers.Values[s] = real.Number(own.Number(p.values[s]))
			}
		}
	}
	return real
}
