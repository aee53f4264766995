package unbounded

import (
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
)

// discover finds the terms and their runs. Each reading on which the game depends gets a term that is exact for it.
// Any other term, and any wider run, only makes the finite game more faithful.
func (a *attempt) discover() {
	a.require(a.start, a.start.conditions())
	a.require(a.round, append(a.round.conditions(), a.goal, a.trap))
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
	if len(f) > 0 && len(a.poolOf(p, p.lastStage(f)).terms) < a.terms {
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
	size := func(f integer.Form) (largest int64) {
		f, _ = f.Primitive()
		for _, addend := range f {
			largest = max(largest, addend.Factor, -addend.Factor)
		}
		return largest
	}
	return size(to) > size(from)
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

// variables returns the symbols of the tracked terms.
func (a *attempt) variables() (symbols []integer.Symbol) {
	for _, t := range a.tracked.terms {
		for _, addend := range t.form {
			symbols = append(symbols, addend.Symbol)
		}
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}

// stepOf guesses what all steps of a variable are multiples of. It is 0 if the variable takes none.
func (a *attempt) stepOf(s integer.Symbol) (step int64) {
	const largest = 1 << 10
	for _, c := range a.round.after(s) {
		if len(c.Form) == 0 || !c.Offset.Low.IsInt64() || !c.Offset.High.IsInt64() {
			continue
		}
		step = integer.GCD(step, integer.GCD(c.Offset.Low.Int64(), c.Offset.High.Int64()))
		for _, addend := range c.Form.Plus(-1, integer.Form{{Symbol: s, Factor: 1}}) {
			step = integer.GCD(step, addend.Factor)
		}
	}
	if step > largest || step < 0 {
		return 1
	}
	return step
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

// guessRemainders tracks the variables of each term modulo the steps that they share, and keeps the remainders that the start reads.
func (a *attempt) guessRemainders() {
	for _, r := range a.start.observed.residues {
		if slices.Contains(a.variables(), r.symbol) {
			a.residueOf(a.round, r.symbol, r.modulus)
		}
	}
	for _, t := range a.tracked.terms {
		var modulus int64
		for _, addend := range t.form {
			modulus = integer.GCD(modulus, a.stepOf(addend.Symbol))
		}
		if modulus < 2 && a.parities {
			modulus = 2
		}
		for i := 0; i < len(t.form) && modulus > 1; i++ {
			a.residueOf(a.round, t.form[i].Symbol, modulus)
		}
	}
}

// guessRelations adds each variable, what the start reads, the sums of up to three that no step changes, and then differences and sums of two.
func (a *attempt) guessRelations() {
	const mostVariables = 8
	// What a choice is compared with matters, even if nothing else reads it.
	for _, t := range a.round.observed.terms {
		a.suggest(a.round, t.form.Where(func(s integer.Symbol) bool { return !a.round.chooses(s) }))
	}
	symbols := a.variables()
	for _, s := range symbols {
		a.suggest(a.round, integer.Form{{Symbol: s, Factor: 1}})
	}
	for _, t := range a.start.observed.terms {
		if !t.form.Reads(func(s integer.Symbol) bool { return !slices.Contains(symbols, s) }) {
			a.suggest(a.round, t.form)
		}
	}
	a.assumeRules(a.round)
	symbols = slices.DeleteFunc(symbols, func(s integer.Symbol) bool { return a.isConserved(integer.Form{{Symbol: s, Factor: 1}}) })
	symbols = symbols[:min(len(symbols), mostVariables)]
	var differences, sums []integer.Form
	for i, x := range symbols {
		for j, y := range symbols[:i] {
			for _, sign := range []int64{-1, 1} {
				pair := integer.Form{{Symbol: y, Factor: sign}, {Symbol: x, Factor: 1}}
				candidates := []integer.Form{pair, {{Symbol: y, Factor: sign * max(1, a.stepOf(x))}, {Symbol: x, Factor: max(1, a.stepOf(y))}}}
				for _, z := range symbols[:j] {
					third := integer.Form{{Symbol: z, Factor: 1}}
					candidates = append(candidates, pair.Plus(1, third), pair.Plus(-1, third))
				}
				for _, f := range candidates {
					if a.isConserved(f) {
						a.suggest(a.round, f)
					}
				}
				if sign < 0 {
					differences = append(differences, pair)
				} else {
					sums = append(sums, pair)
				}
			}
		}
	}
	a.guessInvariants()
	const fewDifferences = 3
	hasInvariant := slices.ContainsFunc(a.tracked.terms, func(t *term) bool { return len(t.form) > 2 && a.isConserved(t.form) })
	if len(differences) > fewDifferences || hasInvariant && !a.allPairs {
		return
	}
	if a.allPairs {
		differences = append(differences, sums...)
	}
	for _, f := range differences {
		a.suggest(a.round, f)
	}
}

// guessInvariants adds the difference of two conserved terms that start alike.
func (a *attempt) guessInvariants() {
	first := a.Rewriter(integer.Substitution{Symbol: a.start.after})
	conserved := slices.DeleteFunc(slices.Clone(a.tracked.terms), func(t *term) bool { return !a.isConserved(t.form) })
	for i, t := range conserved {
		for _, u := range conserved[:i] {
			for _, sign := range []int64{-1, 1} {
				both := t.form.Plus(sign, u.form)
				if len(first.Form(t.form)[0].Form) > 0 && len(first.Form(both)[0].Form) == 0 {
					a.suggest(a.round, both)
				}
			}
		}
	}
}

// isConserved reports whether a form keeps its value in each round that does not replace it.
func (a *attempt) isConserved(f integer.Form) bool {
	kept := false
	for _, c := range a.Rewriter(integer.Substitution{Symbol: a.round.after}).Form(f) {
		if slices.Equal(c.Form, f) {
			if kept = true; a.Possible(a.Circuit.And(c.When, a.Bits.Equal(c.Offset, bitvec.Number(0)).Not())) {
				return false
			}
		}
	}
	return kept
}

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
