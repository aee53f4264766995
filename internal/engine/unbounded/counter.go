package unbounded

import (
	"math/big"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
)

// countPeriods gives a strategy the memory that tells when a period ends: how many of its rounds are left.
// It returns those latches, and what holds of them in every play.
func (t *translation) countPeriods(definitions map[circuit.Lit]circuit.Lit) (latches []model.Latch, invariant circuit.Lit) {
	c, words, p := t.Circuit, t.Bits, t.periods
	invariant = circuit.True
	if p == nil {
		return nil, invariant
	}
	left := bitvec.Number(0)
	if p.goesOn != circuit.False {
		left = newNumber(c, plus(t.period, -1))
		over := words.Equal(left, bitvec.Number(0))
		later := words.Ite(p.passes, words.Ite(over, bitvec.Constant(left.High), words.Sub(left, bitvec.Number(1))), left)
		for i, next := range words.Word(later, len(left.Bits)) {
			latches = append(latches, model.Latch{Bit: left.Bits[i], Next: next})
		}
		definitions[p.goesOn] = words.Less(bitvec.Number(1), left)
	}
	if t.period != nil {
		invariant = c.And(words.Valid(left), c.Xor(p.begun, words.Equal(left, bitvec.Number(0))))
	}
	for _, k := range t.clocks {
		if k.keepsRemainder {
			value := integer.Linear(k.form, bitvec.Constant(new(big.Int).Neg(k.restart(k.signs[0]))))
			invariant = c.And(invariant, words.Equal(t.Mod(value, k.speed), bitvec.Number(0)))
		}
	}
	for _, pace := range p.paces {
		invariant = c.And(invariant, c.Implies(c.Or(pace.must, pace.may), p.begun))
		if t.period != nil {
			inReach := t.hasMarkWithin(pace, t.Multiple(pace.speed, left))
			invariant = c.All(invariant, c.Implies(pace.must, inReach), c.Implies(inReach, pace.may))
		}
	}
	return latches, invariant
}

// hasMarkWithin returns that a clock passes a mark if it moves on by a distance.
func (t *translation) hasMarkWithin(p pace, distance bitvec.Int) (holds circuit.Lit) {
	now := integer.Linear(p.form, bitvec.Number(0))
	later := integer.Linear(p.form, t.Multiple(p.sign, distance))
	for _, mark := range p.marks {
		holds = t.Circuit.Or(holds, t.Circuit.Xor(t.Less(now, integer.Constant(mark)), t.Less(later, integer.Constant(mark))))
	}
	return holds
}
