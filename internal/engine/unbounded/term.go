package unbounded

import (
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
)

// run is an interval, with both ends.
type run struct{ low, high *big.Int }

func around(value *big.Int) run { return run{value, value}.widened(1) }

// runOf returns the values of a form that a clamp or an equation tells apart.
func runOf(r *integer.Reading) run {
	if r.Kind == integer.Equation {
		return around(new(big.Int)).minus(r.Offset)
	}
	return run{r.Value.Low, r.Value.High}
}

func (r run) widened(by int64) run {
	return run{new(big.Int).Sub(r.low, big.NewInt(by)), new(big.Int).Add(r.high, big.NewInt(by))}
}

func (r run) hull(other run) run {
	ends := []*big.Int{r.low, r.high, other.low, other.high}
	return run{slices.MinFunc(ends, (*big.Int).Cmp), slices.MaxFunc(ends, (*big.Int).Cmp)}
}

func (r run) minus(x bitvec.Int) run {
	return run{new(big.Int).Sub(r.low, x.High), new(big.Int).Sub(r.high, x.Low)}
}

func (r run) times(factor int64) run {
	low, high := new(big.Int).Mul(r.low, big.NewInt(factor)), new(big.Int).Mul(r.high, big.NewInt(factor))
	return run{low, low}.hull(run{high, high})
}

// over divides, rounding outwards.
func (r run) over(divisor int64) run {
	if divisor < 0 {
		r, divisor = r.times(-1), -divisor
	}
	high := new(big.Int).Neg(r.high)
	return run{new(big.Int).Div(r.low, big.NewInt(divisor)), high.Neg(high.Div(high, big.NewInt(divisor)))}
}

func (r run) length() *big.Int { return new(big.Int).Sub(r.high, r.low) }

// joined sorts some runs, and makes one of those that are less than gap apart, or of all if gap is 0.
func joined(runs []run, gap int64) (result []run) {
	for _, r := range slices.SortedFunc(slices.Values(runs), func(a, b run) int { return a.low.Cmp(b.low) }) {
		if last := len(result) - 1; last >= 0 && (gap == 0 || new(big.Int).Sub(r.low, result[last].high).Cmp(big.NewInt(gap)) < 0) {
			result[last] = result[last].hull(r)
		} else {
			result = append(result, r)
		}
	}
	return result
}

// term is a primitive form of which the finite game knows the cell. Each value strictly inside a run is a cell, and
// so is each stretch around the runs, with their ends. The number of a value's cell is the sum of clamp(value, run) - run.low.
type term struct {
	form integer.Form
	runs []run
	// stage is the one after which an observed term has its value, and -1 for a tracked term.
	stage int
	// cell is the number of the cell, and next that of a tracked term after a round.
	cell, next bitvec.Int
	// values gives a tracked term's value after each phase.
	values map[*phase]integer.Number
}

// residue is a symbol's remainder, which the finite game knows like a term's cell.
type residue struct {
	symbol     integer.Symbol
	modulus    int64
	stage      int
	cell, next bitvec.Int
	// values gives a tracked residue after each phase, wherever known holds.
	values map[*phase]bitvec.Int
	known  map[*phase]circuit.Lit
}

// pool holds terms and residues.
type pool struct {
	terms    []*term
	residues []*residue
}

// term returns the one of which a form is a multiple, or nil.
func (p *pool) term(f integer.Form) *term {
	f, _ = f.Primitive()
	if i := slices.IndexFunc(p.terms, func(t *term) bool { return slices.Equal(t.form, f) }); i >= 0 {
		return p.terms[i]
	}
	return nil
}

func (p *pool) residue(s integer.Symbol, modulus int64) *residue {
	if i := slices.IndexFunc(p.residues, func(r *residue) bool { return r.symbol == s && r.modulus == modulus }); i >= 0 {
		return p.residues[i]
	}
	return nil
}

// lastCell returns the number of the highest cell.
func (t *term) lastCell() *big.Int { return t.cellOf(t.runs[len(t.runs)-1].high) }

// cellOf returns the number of a value's cell.
func (t *term) cellOf(value *big.Int) *big.Int {
	sum := new(big.Int)
	for _, r := range t.runs {
		if value.Cmp(r.high) >= 0 {
			sum.Add(sum, r.length())
		} else if value.Cmp(r.low) > 0 {
			sum.Add(sum, run{r.low, value}.length())
		}
	}
	return sum
}

// bounds is what is known of a number: it is at least low unless openBelow holds, and at most high unless openAbove does.
type bounds struct {
	low, high            bitvec.Int
	openBelow, openAbove circuit.Lit
}

// boundsOf returns the ends of a term's cell.
func (a *attempt) boundsOf(t *term, cell bitvec.Int) bounds {
	b := bounds{openBelow: a.Bits.Equal(cell, bitvec.Number(0)), openAbove: a.Bits.Equal(cell, bitvec.Constant(cell.High))}
	first := new(big.Int) // the cell that ends at the run's low end
	for i, r := range t.runs {
		value := a.Bits.Add(cell, bitvec.Constant(new(big.Int).Sub(r.low, first)))
		if i == 0 {
			b.low, b.high = value, value
		} else {
			b.low = a.Bits.Ite(a.Bits.Less(bitvec.Constant(first), cell), value, b.low)
			b.high = a.Bits.Ite(a.Bits.Less(cell, bitvec.Constant(first)), b.high, value)
		}
		first = new(big.Int).Add(first, r.length())
	}
	return b
}

// isSingle returns that a term's cell holds one value.
func (a *attempt) isSingle(t *term, cell bitvec.Int) circuit.Lit {
	wide, first := a.Bits.Equal(cell, bitvec.Number(0)), new(big.Int)
	for _, r := range t.runs {
		first = new(big.Int).Add(first, r.length())
		wide = a.Circuit.Or(wide, a.Bits.Equal(cell, bitvec.Constant(first)))
	}
	return wide.Not()
}

// clampOf returns a term's value, cut to a run. Where that is not within one of the term's own, it is the least value of the cell,
// which the rules do not tell from the others; see [attempt.runsRead].
func (a *attempt) clampOf(t *term, to run) bitvec.Int {
	first := new(big.Int)
	for _, r := range t.runs {
		if r.low.Cmp(to.low) <= 0 && to.high.Cmp(r.high) <= 0 {
			return a.Cut(a.Bits.Add(t.cell, bitvec.Constant(first.Sub(r.low, first))), to.low, to.high)
		}
		first.Add(first, r.length())
	}
	if to.length().BitLen() < model.WideBits {
		panic("unbounded: a term is not exact where a rule reads it")
	}
	return a.Cut(a.boundsOf(t, t.cell).low, to.low, to.high)
}

// part is a multiple of a term.
type part struct {
	factor int64
	*term
}

// split says that scale·form is the sum of the parts, for a positive scale.
type split struct {
	scale int64
	parts []part
}

// mostSplits bounds the ways in which one form is related to pairs of terms.
const mostSplits = 4

// splits returns ways to make a form of some terms: of one, or else of two, or else of one for each symbol.
func splits(f integer.Form, terms []*term) (found []split) {
	all := pool{terms: terms}
	if len(f) == 0 {
		return []split{{scale: 1}}
	}
	if t := all.term(f); t != nil {
		return []split{{1, []part{{f[0].Factor / t.form[0].Factor, t}}}}
	}
	for i, t := range terms {
		for _, u := range terms[:i] {
			if s, ok := splitInTwo(f, t, u); ok && len(found) < mostSplits {
				found = append(found, s)
			}
		}
	}
	if found != nil {
		return found
	}
	bySymbol := split{scale: 1}
	for _, addend := range f {
		t := all.term(integer.Form{addend})
		if t == nil {
			return nil
		}
		bySymbol.parts = append(bySymbol.parts, part{addend.Factor, t})
	}
	return []split{bySymbol}
}

// smallFactor bounds the factors of the terms that are guessed or split, so that no product of a few overflows.
const smallFactor = 1 << 10

// largestFactor returns the size of a form's largest factor.
func largestFactor(f integer.Form) (largest int64) {
	for _, addend := range f {
		largest = max(largest, addend.Factor, -addend.Factor)
	}
	return largest
}

// splitInTwo solves scale·f = x·t + y·u by Cramer's rule.
func splitInTwo(f integer.Form, t, u *term) (split, bool) {
	if max(largestFactor(f), largestFactor(t.form), largestFactor(u.form)) > smallFactor {
		return split{}, false
	}
	p := t.form[0].Symbol
	for _, addend := range slices.Concat(t.form, u.form) {
		cross := func(g, h integer.Form) int64 {
			return g.Factor(p)*h.Factor(addend.Symbol) - g.Factor(addend.Symbol)*h.Factor(p)
		}
		scale, x, y := cross(t.form, u.form), cross(f, u.form), cross(t.form, f)
		if scale == 0 {
			continue
		}
		common := integer.GCD(scale, integer.GCD(x, y))
		if scale < 0 {
			common = -common
		}
		scale, x, y = scale/common, x/common, y/common
		ok := max(scale, x, -x, y, -y) <= smallFactor && slices.Equal(f.Times(scale), t.form.Times(x).Plus(y, u.form))
		return split{scale, []part{{x, t}, {y, u}}}, ok
	}
	return split{}, false
}
