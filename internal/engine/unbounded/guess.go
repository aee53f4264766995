package unbounded

import (
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/integer"
)

// mostGuesses bounds the forms at which the prover can aim one integer.
const mostGuesses = 8

// aim says that factor·symbol + rest, which some rule reads, matters within some runs.
type aim struct {
	factor int64
	rest   integer.Form
	runs   []run
}

// guesses returns values for the prover to give a symbol: a constant, or one that brings a form near its constants.
// A new choice says which constant.
func (a *attempt) guesses(p *phase, s integer.Symbol, known func(integer.Symbol) bool) (values []integer.Number) {
	aims, confined := a.aims(p, s, known)
	width := 0
	for _, aim := range aims {
		width = max(width, (&term{runs: aim.runs}).lastCell().BitLen())
	}
	st := p.stages[p.stageOf[s]]
	choice := newNumber(a.Circuit, new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), uint(width)), big.NewInt(1)))
	if st.added = append(st.added, choice); confined && width > 0 {
		a.confined = append(a.confined, choice.Bits[0])
	}
	for _, aim := range aims {
		cells := &term{runs: aim.runs}
		value := integer.Linear(aim.rest.Times(-1), a.boundsOf(cells, bitvec.Unsigned(choice.Bits[:cells.lastCell().BitLen()])).low)
		if aim.factor > 1 {
			value = a.Divide(value, aim.factor)
		}
		values = append(values, value)
	}
	return values
}

func (a *attempt) aims(p *phase, s integer.Symbol, known func(integer.Symbol) bool) (aims []aim, confined bool) {
	add := func(f integer.Form, r run) {
		factor := f.Factor(s)
		if factor < 0 {
			f, factor, r = f.Times(-1), -factor, r.times(-1)
		}
		var rest integer.Form
		for _, addend := range f {
			if known(addend.Symbol) {
				rest = rest.Plus(1, integer.Form{addend})
			} else if addend.Symbol != s && addend.Symbol.IsNext() { // it may change little
				rest = rest.Plus(addend.Factor, integer.Form{{Symbol: addend.Symbol.Now(), Factor: 1}})
			}
		}
		i := slices.IndexFunc(aims, func(old aim) bool { return old.factor == factor && slices.Equal(old.rest, rest) })
		switch {
		case factor == 0:
		case i >= 0:
			aims[i].runs = append(aims[i].runs, r)
		case len(aims) < mostGuesses:
			aims = append(aims, aim{factor, rest, []run{r}})
		}
	}
	if form, r, confined := a.confinement(p.stages[p.stageOf[s]], s, known); confined {
		add(form, r)
		return aims, true
	}
	readings := a.Readings.In(a.Circuit, p.conditions()...)
	if a.relative || a.isReadAlone(s) || !slices.ContainsFunc(readings, func(r *integer.Reading) bool { return r.Kind != integer.Remainder && r.Form.Factor(s) != 0 }) {
		for _, r := range a.constants[s.Variable()] {
			add(integer.Form{{Symbol: s, Factor: 1}}, r.times(max(1, a.common)))
		}
	}
	for _, r := range readings {
		if r.Kind != integer.Remainder {
			add(r.Form, runOf(r))
		}
	}
	if a.relative {
		a.aimAhead(p, add)
	}
	if a.relations {
		a.aimAtOthers(s, add)
	}
	for i, aim := range aims {
		for _, r := range a.constants[s.Variable()] { // as distances, such as the opponent's longest step
			if a.common > 0 && max(r.low.BitLen(), r.high.BitLen()) <= borrowedBits {
				aim.runs = append(aim.runs, r)
			}
		}
		for j, r := range aim.runs {
			aim.runs[j] = r.widened(a.margin + 1)
		}
		aims[i].runs = joined(aim.runs, a.gap)
	}
	return aims, false
}

// isReadAlone reports whether the game compares a symbol's variable with a constant.
func (a *attempt) isReadAlone(s integer.Symbol) bool {
	return slices.ContainsFunc(a.Readings.In(a.Circuit, a.roundConditions()...), func(r *integer.Reading) bool {
		return len(r.Form) == 1 && r.Form[0].Symbol.Now() == s.Now()
	})
}

// confinement finds a form of a symbol and known ones that a stage's rules keep within a run. No other guess is then needed.
func (a *attempt) confinement(st *stage, s integer.Symbol, known func(integer.Symbol) bool) (form integer.Form, within run, found bool) {
	readings := slices.DeleteFunc(a.Readings.In(a.Circuit, st.constraint), func(r *integer.Reading) bool {
		return r.Kind != integer.Clamp || r.Form.Factor(s)*r.Form.Factor(s) != 1 || r.Form.Reads(func(other integer.Symbol) bool { return other != s && !known(other) })
	})
	for _, first := range readings {
		hull, lowest, highest := runOf(first), st.constraint, st.constraint
		for _, r := range readings {
			if slices.Equal(r.Form, first.Form) {
				hull = hull.hull(runOf(r))
				lowest = a.Circuit.And(lowest, a.Bits.Equal(r.Value, bitvec.Constant(r.Value.Low)))
				highest = a.Circuit.And(highest, a.Bits.Equal(r.Value, bitvec.Constant(r.Value.High)))
			}
		}
		if hull.length().Cmp(big.NewInt(2)) >= 0 && !a.oracle.possible(lowest) && !a.oracle.possible(highest) {
			return first.Form, hull.widened(-1), true
		}
	}
	return nil, run{}, false
}

// aimAtOthers offers the values of the other integers in the state, if they are few.
func (a *attempt) aimAtOthers(s integer.Symbol, add func(integer.Form, run)) {
	const few = 2
	others := slices.DeleteFunc(sortedKeys(a.round.values), func(other integer.Symbol) bool { return !other.IsNext() || other == s })
	for i := 0; i < len(others) && len(others) <= few && s.IsNext(); i++ {
		add(integer.Form{{Symbol: s, Factor: 1}}.Plus(-1, integer.Form{{Symbol: others[i].Now(), Factor: 1}}), run{new(big.Int), new(big.Int)})
	}
}

// aimAhead offers what the forms that the rules read of a state will be after the phase.
func (a *attempt) aimAhead(p *phase, add func(integer.Form, run)) {
	roots := a.roundConditions()
	for _, s := range sortedKeys(a.round.values) {
		roots = append(roots, a.round.values[s].Lits()...)
	}
	after := a.Rewriter(integer.Substitution{Symbol: p.after})
	for _, r := range a.Readings.In(a.Circuit, roots...) {
		if r.Kind == integer.Remainder || r.Form.Reads(a.round.chooses) {
			continue
		}
		for _, c := range after.Form(r.Form) {
			add(c.Form, runOf(r).times(c.Divisor).minus(c.Offset))
		}
	}
}
