package unbounded

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
)

// fewPairs is the most pairs that are always all watched.
const fewPairs = 3

// pair is a Rabin pair: no real play gains infinitely often and fails only finitely often.
type pair struct{ gains, fails circuit.Lit }

// addProgress lets the prover also win the plays that no real play matches: those in which a term, from
// some round on, has a bound before it, keeps reaching new best values, and never falls back by more than the slack.
func (b *abstraction) addProgress(spec *model.Spec, w *integer.Rewriter, pairs []pair) {
	c := b.Circuit
	add := func(bounded, wide circuit.Lit, setback bitvec.Int) {
		if !b.oracle.possible(c.All(b.m.Valid, bounded, wide, b.Bits.Less(setback, bitvec.Number(0)))) {
			return
		}
		lag := b.newLag(setback)
		gains, fails := c.All(bounded, wide, b.Bits.Less(lag, bitvec.Number(0))), c.Or(bounded.Not(), b.Bits.Less(bitvec.Number(b.slack), lag))
		pairs = append(pairs, pair{gains, fails})
	}
	for _, t := range b.tracked.terms {
		if slices.ContainsFunc(b.clocks, func(k *clock) bool { return k.term == t }) {
			continue
		}
		now, next := b.boundsOf(t, t.cell), b.boundsOf(t, t.next)
		rise, fall := b.change(t, 1, w), b.change(t, -1, w)
		if len(t.runs) == 1 && b.slack == 0 { // the two ends share a pair of colours
			stays := c.Or(c.And(now.openAbove, next.openAbove), c.And(now.openBelow, next.openBelow))
			add(stays, circuit.True, b.Bits.Ite(now.openAbove, rise, fall))
			continue
		}
		wide := c.Or(b.isSingle(t, t.cell).Not(), circuit.Constant(b.slack > 0)) // a setback may cross the end of a run
		add(now.openBelow.Not(), wide, rise)
		add(now.openAbove.Not(), wide, fall)
	}
	if b.watched > 0 && len(pairs) > fewPairs {
		pairs = b.watch(pairs)
	}
	ways := []game.Formula{spec.Objective.Formula()}
	for _, p := range pairs {
		colour := game.Colour(len(spec.Colours))
		if p.gains == circuit.True {
			spec.Colours, ways = append(spec.Colours, p.fails), append(ways, game.Fin(colour))
			continue
		}
		spec.Colours, ways = append(spec.Colours, p.gains, p.fails), append(ways, game.And(game.Inf(colour), game.Fin(colour+1)))
	}
	if len(ways) > 1 {
		spec.Objective = game.EmersonLei(game.Or(ways...).Settle(func(game.Formula) (value, known bool) { return false, false }), len(spec.Colours))
	}
}

// watch returns a few pairs, each of which stands for the one that the prover names, and fails whenever it names another.
// The work of solving grows with the factorial of the pairs, and few proofs nest many.
func (b *abstraction) watch(pairs []pair) (few []pair) {
	c := b.Circuit
	for range b.watched {
		now, next := b.stateNumber(big.NewInt(1<<bits.Len(uint(len(pairs)-1)) - 1))
		named := pair{fails: b.Bits.EqualWords(now.Bits, next.Bits).Not()}
		for i, p := range pairs {
			is := b.Bits.Equal(now, bitvec.Number(i))
			named = pair{c.Or(named.gains, c.And(is, p.gains)), c.Or(named.fails, c.And(is, p.fails))}
		}
		few, b.names, b.nextNames = append(few, named), append(b.names, now.Bits...), append(b.nextNames, next.Bits...)
	}
	return few
}

// newLag returns how far a term is behind its best value after the round. The state keeps that, cut to 0..slack.
func (b *abstraction) newLag(setback bitvec.Int) bitvec.Int {
	if b.slack == 0 {
		return setback
	}
	slack := big.NewInt(int64(b.slack)) // one less than a power of two, so that every code is valid
	now, next := b.stateNumber(slack)
	lag := b.Bits.Add(now, setback)
	for i, update := range b.Bits.Word(b.Cut(lag, new(big.Int), slack), len(now.Bits)) {
		b.memory = append(b.memory, &memoryBit{now.Bits[i], next.Bits[i], update})
	}
	return lag
}

// change returns an upper bound on how much sign·t grows in the round. Its greatest value stands for no bound.
func (b *abstraction) change(t *term, sign int64, w *integer.Rewriter) bitvec.Int {
	most := big.NewInt(int64(2*b.slack + 1))
	unknown := bitvec.Constant(most)
	result := unknown
	for _, value := range t.values[b.round] {
		difference := value.Form.Plus(-value.Divisor, t.form).Times(sign)
		ways := splits(difference, b.termsFor(b.round, difference))
		if !value.Form.Reads(func(s integer.Symbol) bool { return t.form.Factor(s) != 0 }) { // a new value, and no step
			ways = slices.DeleteFunc(ways, func(s split) bool { return len(s.parts) > 1 || len(value.Form) == 0 })
		}
		best := unknown
		for _, s := range ways {
			sum := b.sum(b.Multiple(sign*s.scale, w.Int(value.Offset)), s.parts, false)
			bound := b.Cut(sum.high, new(big.Int).Neg(most), most)
			if s.scale > 1 || value.Divisor > 1 { // the change is whole, so it is at most -1 if a multiple is negative
				bound = b.Bits.Max(bound, bitvec.Number(-1))
			}
			best = b.Bits.Min(best, b.Bits.Ite(sum.openAbove, unknown, bound))
		}
		result = b.Bits.Ite(w.Lit(value.When), best, result)
	}
	return result
}

// widenSlack makes room for the longest step of a term, as far as that is short.
func (a *attempt) widenSlack() {
	const mostBits = 8
	for _, t := range a.tracked.terms {
		for _, c := range t.values[a.round] {
			if width := max(c.Offset.Low.BitLen(), c.Offset.High.BitLen()); t.isStep(c) && width <= mostBits {
				a.slack = max(a.slack, 1<<width-1)
			}
		}
	}
}
