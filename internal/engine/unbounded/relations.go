package unbounded

import (
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/integer"
)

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
