package unbounded

import (
	"math/big"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
)

// periods ties the clocks to each other. Time passes in each round but those in which a clock is held and none steps, and the
// rounds in which it passes form periods of one length. The finite game lets the opponent say when a period ends, but knows that
// in each a clock passes at most one mark, and one that runs at full speed throughout passes one.
//
// Without a length, a period lasts until each clock that has run at full speed throughout has left its cell.
type periods struct {
	// passes holds in the rounds in which time passes.
	passes circuit.Lit
	// begun holds in the states inside a period, and goesOn is the opponent's choice of its next value.
	begun, goesOn circuit.Lit
	paces         []pace
}

// pace is what is known of how a clock has moved in one direction in this period. Both bits are false between periods.
type pace struct {
	*clock
	sign int64
	// must says that it has run at full speed and passed no mark, and may that it can still pass one.
	must, may circuit.Lit
}

// addPeriods returns the facts that bind the opponent's last layer, and the Rabin pair of a period that never ends.
func (b *abstraction) addPeriods(w *integer.Rewriter) (facts []circuit.Lit, endless pair) {
	c := b.Circuit
	p := &periods{passes: b.timePasses(w)}
	b.periods = p
	begun := b.newMemory()
	p.begun = begun.now
	var memory []*memoryBit
	anyMust := circuit.False
	for _, k := range b.clocks {
		steps, step := b.stepOfClock(k, w)
		from, to := b.stretchOf(k, k.cell), b.stretchOf(k, k.next)
		enclosed := c.Or(b.Bits.Equal(from, bitvec.Number(0)), b.Bits.Equal(from, bitvec.Constant(from.High))).Not()
		for _, sign := range k.signs {
			onwards, back := b.Bits.Less(from, to), b.Bits.Less(to, from)
			if sign < 0 {
				onwards, back = back, onwards
			}
			fullSpeed := c.Or(p.passes.Not(), b.Bits.Equal(step, bitvec.Constant(big.NewInt(sign*k.speed))))
			must := b.newMemory()
			must.update = c.All(c.Ite(p.begun, must.now, enclosed), steps, fullSpeed, onwards.Not())
			anyMust, memory = c.Or(anyMust, must.update), append(memory, must)
			known := pace{clock: k, sign: sign, must: must.now}
			if b.period != nil {
				may := b.newMemory()
				allowed := c.Or(p.begun.Not(), may.now)
				may.update = c.Ite(steps, c.And(onwards.Not(), c.Or(allowed, back)), b.restarts(k, sign, w).Not())
				facts, memory, known.may = append(facts, c.Implies(c.And(steps, onwards), allowed)), append(memory, may), may.now
			}
			p.paces = append(p.paces, known)
		}
	}
	switch {
	case b.period == nil:
		begun.update = c.Ite(p.passes, anyMust, p.begun)
	case b.period.Cmp(big.NewInt(1)) > 0:
		choice := newNumber(b.Circuit, big.NewInt(1))
		b.declareNumber(choice, nil)
		p.goesOn = choice.Bits[0]
		begun.update = c.Ite(p.passes, c.Or(p.begun.Not(), p.goesOn), p.begun)
	}
	for _, bit := range memory {
		bit.update = c.And(begun.next, bit.update)
	}
	return append(facts, c.Implies(c.And(p.passes, anyMust), begun.next)), pair{gains: p.passes, fails: p.begun.Not()}
}

// stepOfClock returns that a round adds a step to a clock, and that step.
// Setting it to the value that a step would give is one too, as the last one of min(x + 1, 100) is.
func (b *abstraction) stepOfClock(k *clock, w *integer.Rewriter) (steps circuit.Lit, step bitvec.Int) {
	steps, step = w.Lit(k.stepping.When), w.Int(k.stepping.Offset)
	for _, sign := range k.signs {
		full := bitvec.Constant(big.NewInt(sign * k.speed))
		arrives := b.Circuit.All(b.isSingle(k.term, k.cell), b.isSetTo(k, b.Bits.Add(b.boundsOf(k.term, k.cell).low, full), w), b.restarts(k, sign, w).Not())
		steps, step = b.Circuit.Or(steps, arrives), b.Bits.Ite(arrives, full, step)
	}
	return steps, step
}

// timePasses returns the rounds that count towards a period.
func (b *abstraction) timePasses(w *integer.Rewriter) circuit.Lit {
	c := b.Circuit
	held, moved := circuit.False, circuit.False
	for _, k := range b.clocks {
		steps, step := b.stepOfClock(k, w)
		still := b.Bits.Equal(step, bitvec.Number(0))
		held, moved = c.Or(held, c.And(steps, still)), c.Or(moved, c.And(steps, still.Not()))
	}
	return c.Implies(held, moved)
}

// restarts returns that a round sets a clock to the value with a mark right behind it. The rest of the period is then too short for the next.
func (b *abstraction) restarts(k *clock, sign int64, w *integer.Rewriter) circuit.Lit {
	return b.isSetTo(k, bitvec.Constant(k.restart(sign)), w)
}

// isSetTo returns that a round replaces a clock by a bounded number, and that this is x.
func (b *abstraction) isSetTo(k *clock, x bitvec.Int, w *integer.Rewriter) (holds circuit.Lit) {
	for _, value := range k.values[b.round] {
		if len(value.Form) == 0 {
			holds = b.Circuit.Or(holds, b.Circuit.And(w.Lit(value.When), b.Bits.Equal(w.Int(value.Offset), x)))
		}
	}
	return holds
}

// stretchOf returns how many marks lie at or below a cell. Without marks, each cell is a stretch.
func (a *attempt) stretchOf(k *clock, cell bitvec.Int) bitvec.Int {
	if k.marks == nil {
		return cell
	}
	stretch := bitvec.Number(0)
	for i, mark := range k.marks {
		stretch = a.Bits.Ite(a.Bits.Less(cell, bitvec.Constant(k.cellOf(mark))), stretch, bitvec.Number(i+1))
	}
	return stretch
}

// reachedCells returns that a clock's cell has a value with the remainder that the clock keeps.
func (b *abstraction) reachedCells(k *clock) circuit.Lit {
	holds := circuit.True
	var firsts []*big.Int // of the cells
	for _, r := range k.runs {
		for value := plus(r.low, 1); value.Cmp(r.high) <= 0 && len(firsts) < 4*mostMarks; value = plus(value, 1) {
			firsts = append(firsts, value)
		}
	}
	for i := 1; i < len(firsts); i++ {
		reached := new(big.Int).Sub(k.restart(k.signs[0]), firsts[i-1])
		if reached.Mod(reached, big.NewInt(k.speed)).Add(reached, firsts[i-1]).Cmp(firsts[i]) >= 0 {
			holds = b.Circuit.And(holds, b.Bits.Equal(k.cell, bitvec.Number(i)).Not())
		}
	}
	return holds
}
