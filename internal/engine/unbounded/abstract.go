package unbounded

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
	"github.com/lariat-solver/lariat/internal/game/model"
)

// abstraction builds the finite game. Each stage becomes a layer in which the opponent also picks the cells
// of the observed terms; in a last layer it picks those of the tracked terms. Only facts of arithmetic bind it.
type abstraction struct {
	*attempt
	m *model.Model
	// variableOf gives the variable of a bit.
	variableOf map[circuit.Node]model.VariableID
	// firstOnly holds the next bits of what is chosen at the start alone. They are 0.
	firstOnly []circuit.Lit
}

func (a *attempt) abstract() {
	b := &abstraction{attempt: a, variableOf: map[circuit.Node]model.VariableID{}}
	b.m = &model.Model{Circuit: a.Circuit, PlayersPickState: true, Interleave: slices.Clone(a.game.Interleave)}
	a.finite = b.m
	for _, v := range a.game.Variables {
		if v.Monitor = false; v.Type.Kind == model.Integer {
			v.Type = model.Type{Kind: model.Range, Low: new(big.Int), High: new(big.Int)}
		}
		b.declare(v)
	}
	valid := slices.DeleteFunc(a.Circuit.Conjuncts(a.game.Valid), func(l circuit.Lit) bool { return a.Readings.In(a.Circuit, l) != nil })
	var first, later []circuit.Lit
	addState := func(last *big.Int) (now, next bitvec.Int) {
		now, next = b.stateNumber(last)
		valid, first, later = append(valid, a.Bits.Valid(now)), append(first, now.Bits...), append(later, next.Bits...)
		return now, next
	}
	for _, t := range a.tracked.terms {
		t.cell, t.next = addState(t.lastCell())
	}
	for _, r := range a.tracked.residues {
		r.cell, r.next = addState(big.NewInt(r.modulus - 1))
	}
	for _, k := range a.clocks {
		if k.keepsRemainder {
			valid = append(valid, b.reachedCells(k))
		}
	}
	b.m.Valid = a.Circuit.All(valid...)
	var round *integer.Rewriter
	var firstFacts, laterFacts []circuit.Lit
	b.m.Start, firstFacts, _ = b.layers(a.start)
	b.m.Round, laterFacts, round = b.layers(a.round)

	spec := model.Spec{Player: game.Player2, Goal: round.Lit(a.goal), Trap: round.Lit(a.trap), Colours: round.Lits(a.round.colours), Objective: a.spec.Objective}
	if a.prover != a.spec.Player {
		spec.Objective = game.EmersonLei(a.spec.Objective.Formula().Not(), len(spec.Colours))
	}
	var pairs []pair
	if a.clocks != nil {
		facts, endless := b.addPeriods(round)
		laterFacts, pairs = append(laterFacts, facts...), append(pairs, endless)
		if a.periods.goesOn != circuit.False {
			later = append(later, a.periods.goesOn)
		}
	}
	b.addProgress(&spec, round, pairs)
	b.m.Specs = []model.Spec{spec}
	for _, bit := range a.memory {
		first, firstFacts = append(first, bit.now), append(firstFacts, bit.now.Not())
		// As a function, the update would be composed with all others at once. As two rules, it is quantified with its term's cell.
		later, laterFacts = append(later, bit.next), append(laterFacts, a.Circuit.Implies(bit.next, bit.update), a.Circuit.Implies(bit.update, bit.next))
	}
	for _, bit := range a.names {
		first, firstFacts = append(first, bit), append(firstFacts, bit.Not())
	}
	for _, bit := range b.firstOnly {
		later, laterFacts = append(later, bit), append(laterFacts, bit.Not())
	}
	// A play that the real game does not have might leave Valid.
	current, next := b.m.StateBits()
	toNext := map[circuit.Node]circuit.Lit{}
	for i, bit := range current {
		toNext[bit.Node()] = next[i]
	}
	firstFacts, laterFacts = append(firstFacts, valid...), append(laterFacts, a.Circuit.Replace(toNext, valid...)...)
	b.m.Start = append(b.m.Start, model.Layer{Player1Owns: circuit.True, Choices: first, Constraint: a.Circuit.All(firstFacts...)})
	b.m.Round = append(b.m.Round, model.Layer{Player1Owns: circuit.True, Choices: later, Constraint: a.Circuit.All(laterFacts...)})
	if a.names != nil {
		b.m.Round = append(b.m.Round, model.Layer{Player1Owns: circuit.False, Choices: a.nextNames, Constraint: circuit.True})
	}
}

func (b *abstraction) declare(v model.Variable) {
	for _, bit := range slices.Concat(v.Bits, v.Next) {
		b.variableOf[bit.Node()] = model.VariableID(len(b.m.Variables))
	}
	b.m.Variables = append(b.m.Variables, v)
}

func (b *abstraction) declareNumber(x bitvec.Int, next []circuit.Lit) {
	b.declare(model.Variable{
		Name: fmt.Sprint("lariat.number", len(b.m.Variables)), Type: model.Type{Kind: model.Range, Low: x.Low, High: x.High},
		Bits: x.Bits, Next: next, Transient: next == nil,
	})
}

func (b *abstraction) stateNumber(last *big.Int) (now, next bitvec.Int) {
	now, next = newNumber(b.Circuit, last), newNumber(b.Circuit, last)
	b.declareNumber(now, next.Bits)
	return now, next
}

// memoryBit is a bit of the finite game's state that a strategy must remember. It is false at first.
type memoryBit struct{ now, next, update circuit.Lit }

func (b *abstraction) newMemory() *memoryBit {
	now, next := b.stateNumber(big.NewInt(1))
	b.memory = append(b.memory, &memoryBit{now: now.Bits[0], next: next.Bits[0]})
	return b.memory[len(b.memory)-1]
}

// layers returns those of a phase but the last, the facts for that one, and a rewriter from readings to cells.
func (b *abstraction) layers(p *phase) (layers []model.Layer, facts []circuit.Lit, w *integer.Rewriter) {
	c := b.Circuit
	for _, t := range p.observed.terms {
		t.cell = newNumber(b.Circuit, t.lastCell())
		p.stages[t.stage].added = append(p.stages[t.stage].added, t.cell)
	}
	for _, r := range p.observed.residues {
		r.cell = newNumber(b.Circuit, big.NewInt(r.modulus-1))
		p.stages[r.stage].added = append(p.stages[r.stage].added, r.cell)
	}
	for _, st := range p.stages {
		for _, x := range st.added {
			var next []circuit.Lit
			if p.isStart { // only state can be chosen there
				next = newNumber(b.Circuit, x.High).Bits
				b.firstOnly = append(b.firstOnly, next...)
			}
			b.declareNumber(x, next)
		}
	}
	w = b.toCells(p)
	var known pool
	if !p.isStart {
		known = pool{slices.Clone(b.tracked.terms), slices.Clone(b.tracked.residues)}
	}
	for i, st := range p.stages {
		l := model.Layer{Player1Owns: w.Lit(st.own).Not(), Choices: slices.Clone(st.choices), Constraint: w.Lit(st.constraint)}
		for _, x := range st.added {
			l.Choices, l.Constraint = append(l.Choices, x.Bits...), c.And(l.Constraint, b.Bits.Valid(x))
		}
		fresh := pool{
			slices.DeleteFunc(slices.Clone(p.observed.terms), func(t *term) bool { return t.stage != i }),
			slices.DeleteFunc(slices.Clone(p.observed.residues), func(r *residue) bool { return r.stage != i }),
		}
		for _, fact := range b.consistency(&known, fresh, false) {
			l.Constraint = c.And(l.Constraint, c.Implies(l.Player1Owns, fact))
		}
		layers = append(layers, l)
	}
	return layers, append(b.updates(p, w), b.consistency(new(pool), b.tracked, !p.isStart)...), w
}

// toCells returns a rewriter that computes each reading of a phase from a cell.
func (b *abstraction) toCells(p *phase) *integer.Rewriter {
	values := map[*integer.Reading]bitvec.Word{}
	return b.Rewriter(integer.Substitution{Input: func(bit circuit.Lit) (circuit.Lit, bool) {
		r := b.Readings[bit.Node()]
		if r == nil {
			return bit, false
		}
		if in := b.poolOf(p, p.lastStage(r.Form)); values[r] != nil {
		} else if r.Kind == integer.Remainder {
			values[r] = in.residue(r.Form[0].Symbol, r.Modulus()).cell.Bits
		} else {
			values[r] = b.Bits.Code(b.clampOf(in.term(r.Form), runOf(r)), r.Value.Low, len(r.Value.Bits))
		}
		return values[r][slices.Index(r.Value.Bits, bit)], true
	}})
}

func pick(later bool, now, next bitvec.Int) bitvec.Int {
	if later {
		return next
	}
	return now
}

// sum returns the bounds of an offset plus the parts, now or after the round.
func (b *abstraction) sum(offset bitvec.Int, parts []part, later bool) bounds {
	total := bounds{low: offset, high: offset}
	for _, p := range parts {
		total = b.plus(total, p.factor, b.boundsOf(p.term, pick(later, p.cell, p.next)))
	}
	return total
}

func (b *abstraction) plus(x bounds, factor int64, y bounds) bounds {
	if factor < 0 {
		y = bounds{y.high, y.low, y.openAbove, y.openBelow}
	}
	return bounds{
		b.Bits.Add(x.low, b.Multiple(factor, y.low)), b.Bits.Add(x.high, b.Multiple(factor, y.high)),
		b.Circuit.Or(x.openBelow, y.openBelow), b.Circuit.Or(x.openAbove, y.openAbove),
	}
}

// meets returns that a number within the bounds can equal scale times a value in a term's cell.
func (b *abstraction) meets(x bounds, scale int64, t *term, cell bitvec.Int) circuit.Lit {
	c, y := b.Circuit, b.boundsOf(t, cell)
	b.interleave(cell.Bits, x.low.Bits)
	return c.And(
		c.Any(x.openBelow, y.openAbove, b.Bits.Less(b.Multiple(scale, y.high), x.low).Not()),
		c.Any(x.openAbove, y.openBelow, b.Bits.Less(x.high, b.Multiple(scale, y.low)).Not()))
}

// interleave notes that a cell meets the numbers whose lowest bits flow into a sum.
func (b *abstraction) interleave(cell, sum []circuit.Lit) {
	const narrow = 3
	hint := []model.VariableID{b.variableOf[cell[0].Node()]}
	for _, bit := range b.Circuit.Support(sum...) {
		id := b.variableOf[bit.Node()]
		if v := b.m.Variables[id]; v.Type.Kind == model.Range && len(v.Bits) > narrow && !slices.Contains(hint, id) {
			hint = append(hint, id)
		}
	}
	if len(hint) > 1 {
		b.m.Interleave = append(b.m.Interleave, hint)
	}
}

// consistency returns the facts that relate some fresh terms and residues to each other and to the known ones, which they then join.
func (b *abstraction) consistency(known *pool, fresh pool, later bool) (facts []circuit.Lit) {
	mod := func(x bitvec.Int, modulus int64) bitvec.Int { return b.Mod(integer.Bounded(x), modulus) }
	for _, r := range fresh.residues {
		for _, other := range known.residues {
			if common := integer.GCD(r.modulus, other.modulus); other.symbol == r.symbol && common > 1 {
				facts = append(facts, b.Bits.Equal(mod(pick(later, r.cell, r.next), common), mod(pick(later, other.cell, other.next), common)))
			}
		}
		known.residues = append(known.residues, r)
	}
	for _, t := range slices.SortedStableFunc(slices.Values(fresh.terms), func(t, u *term) int { return len(t.form) - len(u.form) }) {
		b.spend()
		cell := pick(later, t.cell, t.next)
		for _, s := range splits(t.form, known.terms) {
			facts = append(facts, b.meets(b.sum(bitvec.Number(0), s.parts, later), s.scale, t, cell))
		}
		known.terms = append(known.terms, t)
	moduli:
		for _, first := range known.residues {
			if first.symbol != t.form[0].Symbol {
				continue
			}
			sum := bitvec.Number(0)
			for _, addend := range t.form {
				r := known.residue(addend.Symbol, first.modulus)
				if r == nil {
					continue moduli
				}
				sum = b.Bits.Add(sum, b.Multiple(addend.Factor%r.modulus, pick(later, r.cell, r.next)))
			}
			agree := b.Bits.Equal(mod(sum, first.modulus), mod(b.boundsOf(t, cell).low, first.modulus))
			facts = append(facts, b.Circuit.Implies(b.isSingle(t, cell), agree))
		}
	}
	return facts
}

// updates returns the facts that give the tracked terms and residues their values after a phase.
func (b *abstraction) updates(p *phase, w *integer.Rewriter) (facts []circuit.Lit) {
	c := b.Circuit
	for _, t := range b.tracked.terms {
		b.spend()
		for _, value := range t.values[p] {
			for _, s := range splits(value.Form, b.termsFor(p, value.Form)) {
				sum := b.sum(b.Multiple(s.scale, w.Int(value.Offset)), s.parts, false)
				facts = append(facts, c.Implies(w.Lit(value.When), b.meets(sum, integer.Times(s.scale, value.Divisor), t, pick(!p.isStart, t.cell, t.next))))
			}
		}
	}
	for _, r := range b.tracked.residues {
		cell := pick(!p.isStart, r.cell, r.next)
		facts = append(facts, c.Implies(w.Lit(r.known[p]), b.Bits.EqualWords(cell.Bits, b.Bits.Word(w.Int(r.values[p]), len(cell.Bits)))))
	}
	return facts
}
