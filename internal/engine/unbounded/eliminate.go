package unbounded

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/integer"
)

func sortedKeys[K cmp.Ordered, V any](m map[K]V) []K { return slices.Sorted(maps.Keys(m)) }

// eliminateAll leaves as symbols only the state and the opponent's inputs, and as readings only clamps and remainders.
func (a *attempt) eliminateAll(p *phase) {
	pending := map[integer.Symbol]bool{}
	for s := range p.values {
		if a.game.Integers.Assigned[s] == nil {
			pending[s] = true
		}
	}
	for len(pending) > 0 {
		a.spend()
		s := a.nextToEliminate(p, pending)
		delete(pending, s)
		a.eliminate(p, s, func(other integer.Symbol) bool { return !p.chooses(other) || pending[other] })
	}
	// Where the prover moves in an arena, nobody picks the inputs, and their cells mean nothing. An option may still read one, so there it is 0.
	for _, st := range p.stages {
		if st.own.IsConstant() {
			continue
		}
		p.rewrite(a.Rewriter(integer.Substitution{Symbol: func(s integer.Symbol) integer.Number {
			if slices.Contains(st.inputs, s) {
				return a.Ite(st.own, integer.Constant(new(big.Int)), integer.Of(s))
			}
			return nil
		}}))
	}
	p.rewrite(a.byClamps())
}

// nextToEliminate returns a symbol of the last stage that has any, if possible one that no equation multiplies.
func (a *attempt) nextToEliminate(p *phase, pending map[integer.Symbol]bool) integer.Symbol {
	symbols := sortedKeys(pending)
	last := p.stageOf[slices.MaxFunc(symbols, func(s, t integer.Symbol) int { return p.stageOf[s] - p.stageOf[t] })]
	symbols = slices.DeleteFunc(symbols, func(s integer.Symbol) bool { return p.stageOf[s] != last })
	readings := a.Readings.In(a.Circuit, p.stages[last].constraint)
	for _, s := range slices.Backward(symbols) {
		if !slices.ContainsFunc(readings, func(r *integer.Reading) bool {
			return r.Kind == integer.Equation && r.Form.Factor(s)*r.Form.Factor(s) > 1
		}) {
			return s
		}
	}
	return symbols[0]
}

// option is one way to give a symbol its value.
type option struct {
	value integer.Number
	legal circuit.Lit
}

// eliminate replaces a symbol by a selection among options. They allow the opponent each of its real moves, and the prover only real ones.
func (a *attempt) eliminate(p *phase, s integer.Symbol, known func(integer.Symbol) bool) {
	c, st := a.Circuit, p.stages[p.stageOf[s]]
	rule := a.ruleOf(st, s)
	var options []option
	if rule.separable || st.own != circuit.False {
		for _, e := range rule.equations {
			options = append(options, a.solved(e, s, st.own))
			if o := &options[len(options)-1]; !rule.separable {
				o.legal = c.And(o.legal, st.own)
			}
		}
	}
	if rule.open && st.own != circuit.False && (a.timing == 0 || options == nil) { // a clock follows its equations
		for _, value := range a.guesses(p, s, known) {
			options = append(options, option{value, st.own})
		}
	}
	if rule.open && st.own != circuit.True {
		options, st.inputs = append(options, option{integer.Of(s), st.own.Not()}), append(st.inputs, s)
		if len(options) == 1 {
			return
		}
	}
	last := len(options) - 1
	selector, real := newNumber(a.Circuit, big.NewInt(int64(last))), bitvec.Number(last)
	selects := map[circuit.Node]circuit.Lit{}
	var cases []integer.Case
	conditions := rule.others
	for k, o := range slices.Backward(options) {
		selected := a.Bits.Equal(selector, bitvec.Number(k))
		if k == last {
			selected = a.Bits.Less(bitvec.Unsigned(selector.Bits), bitvec.Number(last)).Not()
		}
		cases, conditions = append(cases, a.Under(selected, o.value)...), append(conditions, c.Implies(selected, o.legal))
		if rule.separable && k < len(rule.equations) {
			holds := rule.equations[k].Holds()
			selects[holds.Node()], real = selected, a.Bits.Ite(c.And(holds, rule.only[k]), bitvec.Number(k), real)
		}
	}
	for i, bit := range a.Bits.Word(real, len(selector.Bits)) {
		st.selectors[selector.Bits[i]] = bit
	}
	st.added, st.constraint = append(st.added, selector), c.All(append(conditions, a.replace(selects, rule.whole))...)
	value := a.Cases(cases...)
	p.rewrite(a.Rewriter(integer.Substitution{Symbol: func(other integer.Symbol) integer.Number {
		if other == s {
			return value
		}
		return nil
	}}))
}

// rule is the part of a constraint that holds the equations which can be solved for a symbol.
type rule struct {
	whole     circuit.Lit
	others    []circuit.Lit // the rest of the constraint
	equations []*integer.Reading
	// only gives, for each equation, the rule where all others fail.
	only []circuit.Lit
	// separable says that the rule holds just if it would with at most one of the equations that hold.
	separable bool
	// open says that the equations may not give every move.
	open bool
}

func (a *attempt) ruleOf(st *stage, s integer.Symbol) (r rule) {
	c := a.Circuit
	reads := func(e *integer.Reading) bool { return e.Form.Factor(s) != 0 }
	r.whole = circuit.True
	for _, conjunct := range c.Conjuncts(st.constraint) {
		found := false
		for _, input := range c.Support(conjunct) {
			e := a.Readings[input.Node()]
			if e == nil || e.Kind != integer.Equation || !reads(e) || slices.ContainsFunc(a.Readings.In(c, e.Offset.Bits...), reads) {
				continue
			}
			if found = true; !slices.Contains(r.equations, e) {
				r.equations = append(r.equations, e)
			}
		}
		if found {
			r.whole = c.And(r.whole, conjunct)
		} else {
			r.others = append(r.others, conjunct)
		}
	}
	failing := map[circuit.Node]circuit.Lit{}
	for _, e := range r.equations {
		failing[e.Holds().Node()] = circuit.False
	}
	none := a.replace(failing, r.whole)
	separately := none
	for _, e := range r.equations {
		failing[e.Holds().Node()] = circuit.True
		r.only = append(r.only, a.replace(failing, r.whole))
		failing[e.Holds().Node()], separately = circuit.False, c.Or(separately, c.And(e.Holds(), r.only[len(r.only)-1]))
	}
	r.separable = !a.oracle.possible(c.Xor(r.whole, separately))
	r.open = !r.separable || a.oracle.possible(none)
	return r
}

// solved returns the option to meet an equation. The prover must show that the solution is whole; the opponent's real moves have one.
func (a *attempt) solved(e *integer.Reading, s integer.Symbol, own circuit.Lit) option {
	factor := e.Form.Factor(s)
	size := max(factor, -factor)
	value := a.Times(-factor/size, integer.Linear(e.Form.Where(func(other integer.Symbol) bool { return other != s }), e.Offset))
	legal := circuit.True
	if size > 1 && own != circuit.False {
		legal = a.Circuit.Implies(own, a.Bits.Equal(a.Mod(value, size), bitvec.Number(0)))
	}
	value[0].Divisor = size
	return option{a.Cases(value...), legal}
}
