package unbounded

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/integer"
)

// clock is a tracked term that a round either replaces, or changes by a bounded step.
// Its marks are values that lie as far apart as it gets in one period at full speed. Each is the first value of a cell.
type clock struct {
	*term
	// stepping is the case of its next value that adds a step.
	stepping integer.Case
	// speed is the size of its largest step, and signs are the directions in which it can step.
	speed int64
	signs []int64
	// origin is a mark. If it can be, it is where the clock restarts.
	origin *big.Int
	// keepsRemainder says that it only takes values that are a multiple of its speed away from its restart.
	keepsRemainder bool
	// marks rise, and enclose all the term's runs.
	marks []*big.Int
}

// nearSteps is how many steps a constant may lie from a multiple, as those of x < 100 and x > 100 do.
const nearSteps = 2

// isStep reports whether a case of a term's next value adds a bounded number to it.
func (t *term) isStep(c integer.Case) bool { return c.Divisor == 1 && slices.Equal(c.Form, t.form) }

// findClocks picks the length of a period, and cuts the cells of each clock at its marks.
func (a *attempt) findClocks() {
	for _, t := range a.tracked.terms {
		if k := a.clockOf(t); k != nil {
			a.clocks = append(a.clocks, k)
		}
	}
	if a.timing == byOrder || a.clocks == nil {
		return
	}
	if a.period = a.periodLength(); a.period == nil {
		return
	}
	for _, k := range a.clocks {
		unit := new(big.Int).Mul(a.period, big.NewInt(k.speed))
		mark := new(big.Int).Sub(plus(k.runs[0].low, 1), k.origin)
		mark.Div(mark, unit).Mul(mark, unit).Add(mark, k.origin)
		for last := k.runs[len(k.runs)-1].high; k.marks == nil || k.marks[len(k.marks)-1].Cmp(last) < 0; mark = new(big.Int).Add(mark, unit) {
			k.marks, k.runs = append(k.marks, mark), append(k.runs, run{plus(mark, -1), mark})
		}
		k.runs = joined(k.runs, 1)
	}
}

func plus(x *big.Int, y int64) *big.Int { return new(big.Int).Add(x, big.NewInt(y)) }

// clockOf returns nil for a term that takes no steps.
func (a *attempt) clockOf(t *term) *clock {
	i := slices.IndexFunc(t.values[a.round], t.isStep)
	if i < 0 {
		return nil
	}
	step := t.values[a.round][i].Offset
	if step.Low.CmpAbs(big.NewInt(integer.MaxFactor)) > 0 || step.High.CmpAbs(big.NewInt(integer.MaxFactor)) > 0 {
		return nil
	}
	k := &clock{term: t, stepping: t.values[a.round][i], speed: max(step.High.Int64(), -step.Low.Int64()), origin: new(big.Int)}
	if step.High.Sign() > 0 {
		k.signs = append(k.signs, 1)
	}
	if step.Low.Sign() < 0 {
		k.signs = append(k.signs, -1)
	}
	if k.signs == nil {
		return nil
	}
	a.placeOrigin(k)
	k.keepsRemainder = k.speed > 1 && a.keepsRemainder(k)
	return k
}

// placeOrigin puts a mark right behind the value from which a clock sets off: the furthest back that it is set to, or a few steps on.
func (a *attempt) placeOrigin(k *clock) {
	resets := slices.DeleteFunc(slices.Concat(k.values[a.start], k.values[a.round]), func(c integer.Case) bool { return len(c.Form) > 0 })
	if len(resets) == 0 {
		return
	}
	var ends []*big.Int
	for _, c := range resets {
		ends = append(ends, c.Offset.Low, c.Offset.High)
	}
	sign, furthest := k.signs[0], slices.MinFunc(ends, (*big.Int).Cmp)
	if sign < 0 {
		furthest = slices.MaxFunc(ends, (*big.Int).Cmp)
	}
	k.origin = furthest
	for steps := range int64(nearSteps) {
		value := plus(furthest, sign*k.speed*(steps+1))
		if slices.ContainsFunc(resets, func(c integer.Case) bool {
			return a.Possible(a.Circuit.And(c.When, a.Bits.Equal(c.Offset, bitvec.Constant(value))))
		}) {
			k.origin = value
		}
	}
	if sign < 0 {
		k.origin = plus(k.origin, 1)
	}
}

// rounds returns how long a clock takes from its first constant to its last.
func (k *clock) rounds() *big.Int {
	return new(big.Int).Div(k.runs[0].hull(k.runs[len(k.runs)-1]).length(), big.NewInt(k.speed))
}

// restart returns the value that has a mark right behind it, for a clock that runs in the given direction.
func (k *clock) restart(sign int64) *big.Int { return plus(k.origin, min(sign, 0)) }

// keepsRemainder reports whether all values of a clock are a multiple of its speed away from its restart.
func (a *attempt) keepsRemainder(k *clock) bool {
	for _, p := range a.phases() {
		for _, c := range k.values[p] {
			change := c.Offset
			if len(c.Form) == 0 {
				change = a.Bits.Sub(change, bitvec.Constant(k.restart(k.signs[0])))
			} else if p.isStart || !k.isStep(c) {
				return false
			}
			if a.Possible(a.Circuit.And(c.When, a.Bits.Equal(a.Mod(integer.Bounded(change), k.speed), bitvec.Number(0)).Not())) {
				return false
			}
		}
	}
	return true
}

// The most marks that a clock has in the first attempt with marks, and in any.
const firstMarks, mostMarks = 32, 300

// periodLength returns the rounds of a period at the attempt's timing, or nil if that would not be coarser than the game itself.
func (a *attempt) periodLength() *big.Int {
	var constants []*big.Int // in rounds at full speed
	longest, least := new(big.Int), int64(1)
	for _, k := range a.clocks {
		speed := big.NewInt(k.speed)
		for _, r := range k.runs {
			middle := new(big.Int).Add(r.low, r.high)
			constants = append(constants, middle.Rsh(plus(middle, 1), 1).Abs(middle).Div(middle, speed))
		}
		if rounds := k.rounds(); rounds.Cmp(longest) > 0 {
			longest = rounds
		}
		if k.speed == 1 {
			least = 2
		}
	}
	shortest := plus(new(big.Int).Div(longest, big.NewInt(firstMarks)), 1)
	period := cmp.Or(nearDivisor(constants, shortest), shortest)
	period.Rsh(period, uint(a.timing-byDivisor))
	if period.Cmp(big.NewInt(least)) < 0 || new(big.Int).Div(longest, period).Cmp(big.NewInt(mostMarks)) > 0 {
		return nil
	}
	return period
}

// nearDivisor returns the greatest number that has a multiple near each of the constants, or nil if that is below the least.
// Of several that are about as large, it picks the one with the nearest multiples.
func nearDivisor(constants []*big.Int, least *big.Int) *big.Int {
	const smallest = 4*nearSteps + 1 // most numbers are near a multiple of a smaller one
	constants = slices.DeleteFunc(constants, func(c *big.Int) bool { return c.Cmp(big.NewInt(nearSteps)) <= 0 })
	if len(constants) == 0 {
		return nil
	}
	first := slices.MinFunc(constants, (*big.Int).Cmp)
	for parts := range int64(firstMarks) {
		var best *big.Int
		var bestMiss int64
		for shift := int64(-nearSteps); shift <= nearSteps; shift++ {
			divisor := new(big.Int).Div(plus(first, shift), big.NewInt(parts+1))
			if divisor.Cmp(least) < 0 || divisor.Cmp(big.NewInt(smallest)) < 0 {
				continue
			}
			if miss, near := missOf(constants, divisor); near && (best == nil || miss < bestMiss) {
				best, bestMiss = divisor, miss
			}
		}
		if best != nil {
			return best
		}
	}
	return nil
}

// missOf sums the distances of some constants to multiples of a divisor, if all are near one.
func missOf(constants []*big.Int, divisor *big.Int) (sum int64, near bool) {
	for _, c := range constants {
		rest := new(big.Int).Mod(plus(c, nearSteps), divisor)
		if rest.Cmp(big.NewInt(2*nearSteps)) > 0 {
			return 0, false
		}
		sum += max(rest.Int64()-nearSteps, nearSteps-rest.Int64())
	}
	return sum, true
}
