package unbounded

import (
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
)

// settleRuns widens the runs. A term that is copied into another shares its runs with it.
func (a *attempt) settleRuns() {
	const passes = 3
	all := slices.Concat(a.tracked.terms, a.start.observed.terms, a.round.observed.terms)
	a.markAddends()
	for range passes {
		for _, t := range a.tracked.terms {
			for _, p := range a.phases() {
				for _, c := range t.values[p] {
					a.shareRuns(p, t, c)
				}
			}
		}
	}
	if a.relations {
		a.shareConstants()
	}
	for _, t := range all {
		if t.runs == nil {
			t.runs = []run{around(new(big.Int))}
		}
		for i, r := range t.runs {
			t.runs[i] = r.widened(a.margin)
		}
		if a.common > 0 {
			reach := new(big.Int).Add(a.magnitude(t.form[0].Symbol), big.NewInt(a.margin))
			t.runs = append(t.runs, run{new(big.Int).Neg(reach), reach}.times(a.common))
		}
		t.runs = joined(t.runs, a.gap)
	}
}

// shareConstants gives each of two variables the constants of the other, if their difference is a term.
func (a *attempt) shareConstants() {
	for _, t := range a.tracked.terms {
		if len(t.form) != 2 || t.form[0].Factor != -t.form[1].Factor {
			continue
		}
		if x, y := a.tracked.term(t.form[:1]), a.tracked.term(t.form[1:]); x != nil && y != nil {
			x.runs = joined(slices.Concat(x.runs, y.runs), 1)
			y.runs = slices.Clone(x.runs)
		}
	}
}

// markAddends makes the sign known of each term that is added to another.
func (a *attempt) markAddends() {
	for _, t := range a.tracked.terms {
		for _, c := range t.values[a.round] {
			for _, s := range splits(c.Form, a.termsFor(a.round, c.Form)) {
				for _, part := range s.parts {
					if len(s.parts) > 1 && part.term != t {
						part.runs = append(part.runs, around(new(big.Int)))
					}
				}
			}
		}
	}
}

// mostRuns is the number of runs from which a term shares no more. Each copy with an offset could double them.
const mostRuns = 32

func (a *attempt) shareRuns(p *phase, t *term, c integer.Case) {
	if len(c.Form) == 0 {
		return
	}
	source := a.poolOf(p, p.lastStage(c.Form)).term(c.Form)
	if source == nil || source == t || a.gap > 0 && a.isGuessed(p, c.Offset) {
		return
	}
	if t.runs, source.runs = joined(t.runs, a.gap), joined(source.runs, a.gap); len(t.runs)+len(source.runs) > mostRuns {
		return
	}
	factor := c.Form[0].Factor / source.form[0].Factor
	own, others := slices.Clone(t.runs), slices.Clone(source.runs)
	offsets := []bitvec.Int{c.Offset}
	if a.gap > 0 && len(c.Offset.Bits) >= model.WideBits { // it is most likely one of a few constants
		offsets = []bitvec.Int{bitvec.Constant(c.Offset.Low), bitvec.Constant(c.Offset.High)}
	}
	for _, r := range own {
		for _, offset := range offsets {
			source.runs = append(source.runs, r.times(c.Divisor).minus(offset).over(factor))
		}
	}
	if c.Offset.IsConstant() && factor*factor == 1 {
		for _, r := range others {
			t.runs = append(t.runs, r.times(factor).minus(a.Bits.Neg(c.Offset)).over(c.Divisor))
		}
	}
}

// runsRead returns where some literals tell the values of a reading apart. That may be far less than its range,
// as when a number is compared with one of a few constants.
func (a *attempt) runsRead(r *integer.Reading, lits []circuit.Lit) (runs []run) {
	whole := []run{runOf(r)}
	if a.gap == 0 || r.Kind != integer.Clamp || len(r.Value.Bits) < model.WideBits {
		return whole
	}
	var readers []circuit.Lit
	for _, l := range lits {
		readers = append(readers, slices.DeleteFunc(a.Circuit.Conjuncts(l), func(l circuit.Lit) bool { return !slices.Contains(a.Readings.In(a.Circuit, l), r) })...)
	}
	codes, few := a.oracle.changes(r.Value, readers)
	if !few {
		return whole
	}
	for _, code := range codes {
		before := new(big.Int).Add(r.Value.Low, code)
		runs = append(runs, run{before, plus(before, 1)})
	}
	return runs
}
