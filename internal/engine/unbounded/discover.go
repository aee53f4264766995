package unbounded

import (
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
)

// discover finds the terms and their runs. Each reading on which the game depends gets a term that is exact for it.
// Any other term, and any wider run, only makes the finite game more faithful.
func (a *attempt) discover() {
	a.require(a.start, a.start.conditions())
	a.require(a.round, a.roundConditions())
	a.follow()
	if a.relations {
		a.guessRelations()
		a.follow()
	}
	if a.remainders {
		a.guessRemainders()
		a.follow()
	}
	a.oracle.assume()
	if a.slack > 0 {
		a.widenSlack()
	}
	a.settleRuns()
	if a.timing != 0 {
		a.findClocks()
	}
}

func (a *attempt) poolOf(p *phase, stage int) *pool {
	if stage < 0 {
		return &a.tracked
	}
	return &p.observed
}

// termOf returns the term of a form, which it adds if need be.
func (a *attempt) termOf(p *phase, f integer.Form) *term {
	stage := p.lastStage(f)
	in := a.poolOf(p, stage)
	if in.term(f) == nil {
		f, _ = f.Primitive()
		in.terms = append(in.terms, &term{form: f, stage: stage})
	}
	return in.term(f)
}

// suggest adds a term while there is room.
func (a *attempt) suggest(p *phase, f integer.Form) {
	f, _ = f.Primitive()
	// A term that is multiplied in each round would grow without end.
	if len(f) > 0 && largestFactor(f) <= smallFactor && len(a.poolOf(p, p.lastStage(f)).terms) < a.terms {
		a.termOf(p, f)
	}
}

func (a *attempt) residueOf(p *phase, s integer.Symbol, modulus int64) *residue {
	stage := p.lastStage(integer.Form{{Symbol: s, Factor: 1}})
	in := a.poolOf(p, stage)
	if in.residue(s, modulus) == nil {
		in.residues = append(in.residues, &residue{symbol: s, modulus: modulus, stage: stage})
	}
	return in.residue(s, modulus)
}

// require adds what some literals read.
func (a *attempt) require(p *phase, lits []circuit.Lit) {
	for _, r := range a.Readings.In(a.Circuit, lits...) {
		if r.Kind == integer.Remainder {
			a.residueOf(p, r.Form[0].Symbol, r.Modulus())
		} else {
			t := a.termOf(p, r.Form)
			t.runs = append(t.runs, a.runsRead(r, lits)...)
		}
	}
}

// termsFor returns the terms that may make up a form in a phase.
func (a *attempt) termsFor(p *phase, f integer.Form) []*term {
	switch {
	case p.isStart:
		return p.observed.terms
	case p.lastStage(f) < 0:
		return a.tracked.terms
	}
	return slices.Concat(a.tracked.terms, p.observed.terms)
}

// assumeRules has the oracle consider only the legal ways through a phase.
func (a *attempt) assumeRules(p *phase) {
	var constraints []circuit.Lit
	for _, st := range p.stages {
		constraints = append(constraints, st.constraint)
	}
	a.oracle.assume(constraints...)
}

// follow finds the values of all that is tracked after each phase, and adds what those need.
func (a *attempt) follow() {
	for _, p := range []*phase{a.round, a.start} {
		a.assumeRules(p)
		after := a.Rewriter(integer.Substitution{Symbol: p.after})
		for terms, residues := 0, 0; terms < len(a.tracked.terms) || residues < len(a.tracked.residues); {
			a.spend()
			if terms < len(a.tracked.terms) {
				a.followTerm(p, a.tracked.terms[terms], after)
				terms++
			} else {
				a.followResidue(p, a.tracked.residues[residues])
				residues++
			}
		}
	}
}

func (a *attempt) followTerm(p *phase, t *term, after *integer.Rewriter) {
	if t.values == nil {
		t.values = map[*phase]integer.Number{}
	}
	if t.values[p] != nil {
		return
	}
	t.values[p] = after.Form(t.form)
	a.require(p, t.values[p].Lits())
	for _, c := range t.values[p] {
		switch last := p.lastStage(c.Form); {
		case len(c.Form) == 0:
			if !a.isGuessed(p, c.Offset) {
				t.runs = append(t.runs, around(c.Offset.Low), around(c.Offset.High))
			}
		case p.isStart:
			if slices.ContainsFunc(p.stages[last+1:], func(st *stage) bool { return st.own != circuit.False }) {
				a.suggest(p, c.Form)
			}
		case last >= 0:
			if splits(c.Form, a.termsFor(p, c.Form)) == nil {
				a.suggest(p, c.Form.Where(p.chooses))
				a.suggest(p, a.sourceOf(t, c.Form.Where(func(s integer.Symbol) bool { return !p.chooses(s) }), c.Divisor))
			}
			if a.relative {
				a.suggest(p, c.Form)
			}
		default:
			a.suggest(p, a.sourceOf(t, c.Form, c.Divisor))
		}
	}
}

// sourceOf returns the form to track for a term that becomes a form over the state, divided by a number.
// A term that only gains something is known from what it gains. Its sums would never end.
func (a *attempt) sourceOf(t *term, next integer.Form, divisor int64) integer.Form {
	change := next.Plus(-divisor, t.form)
	if change.Reads(func(s integer.Symbol) bool { return t.form.Factor(s) != 0 }) && (a.relations || !grows(t.form, next)) {
		return next
	}
	return change
}

// grows reports whether a form has larger factors than the one that it follows.
func grows(from, to integer.Form) bool {
	from, _ = from.Primitive()
	to, _ = to.Primitive()
	return largestFactor(to) > largestFactor(from)
}

// isGuessed reports whether an offset reads a constant that the prover picks freely, whose ends mean nothing.
func (a *attempt) isGuessed(p *phase, offset bitvec.Int) bool {
	support := a.Circuit.Support(offset.Bits...)
	for _, st := range p.stages {
		for _, choice := range st.added {
			if len(choice.Bits) == 0 {
				continue
			}
			if _, selects := st.selectors[choice.Bits[0]]; !selects && !slices.Contains(a.confined, choice.Bits[0]) && slices.Contains(support, choice.Bits[0]) {
				return true
			}
		}
	}
	return false
}

// largestDerivedModulus ends the chain by which a quotient's remainder needs a larger one of the dividend.
const largestDerivedModulus = 8

func (a *attempt) followResidue(p *phase, r *residue) {
	if r.values == nil {
		r.values, r.known = map[*phase]bitvec.Int{}, map[*phase]circuit.Lit{}
	}
	if _, done := r.known[p]; done {
		return
	}
	value, known := bitvec.Number(0), circuit.True
	for _, c := range p.after(r.symbol) {
		if c.Divisor > 1 && c.Divisor*r.modulus > largestDerivedModulus {
			known = a.Circuit.And(known, c.When.Not())
		} else {
			value = a.Bits.Ite(c.When, a.Mod(integer.Number{c}, r.modulus), value)
		}
	}
	r.values[p], r.known[p] = value, known
	a.require(p, append([]circuit.Lit{known}, value.Bits...))
}
