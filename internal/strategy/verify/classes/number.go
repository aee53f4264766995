package classes

import (
	"math/bits"
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// number is a timer, or the strategy's counter.
type number struct {
	now, next []circuit.Lit // least significant first
	equations []circuit.Lit // which every real round meets
	tests     []circuit.Lit

	// The variables of the reduced game: the class, most significant bit first, and the results of the tests that read next bits.
	class, nextClass, moveTests []circuit.Lit
	rises, falls                circuit.Lit
	// inClass ties the class to the values, and moves ties all the others to them.
	inClass, moves bdd.BDD
}

// The most classes of a number, and tests that read its next bits.
const mostClasses, mostMoveTests = 1 << 10, 32

// classify gives a number its variables in the reduced game. It returns that the bits of the class name one.
func (r *reduction) classify(n *number) circuit.Lit {
	c := r.Circuit
	readsNextBit := func(test circuit.Lit) bool { return r.reads[test.Node()]&readsNext != 0 }
	tests := slices.DeleteFunc(slices.Clone(n.tests), readsNextBit)
	if len(n.tests)-len(tests) > mostMoveTests {
		limit.Abort(turns.ErrUnsuited)
	}
	classes := r.partition(n, tests)
	for range bits.Len(uint(len(classes) - 1)) {
		now, next := c.Input(), c.Input()
		n.class, n.nextClass = append(n.class, r.declare(now, next)), append(n.nextClass, next)
		r.variablesOf([]circuit.Lit{now, next})
	}
	n.inClass = r.False()
	for i, class := range classes {
		for k, bit := range n.class {
			class = r.And(class, r.function(bit.NotIf(i>>(len(n.class)-1-k)&1 == 0)))
		}
		n.inClass = r.Or(n.inClass, class)
	}
	values := r.Cube(r.variablesOf(slices.Concat(r.counter().now, n.now)))
	for _, test := range tests {
		r.stands[test] = r.gates(r.AndExists(n.inClass, r.function(test), values))
	}

	from := slices.Concat(n.class, n.now)
	to := slices.Concat(n.nextClass, n.next)
	if n != r.counter() {
		from, to = append(from, r.counter().now...), append(to, r.counter().next...)
	}
	n.moves = r.Rename(n.inClass, r.NewRenaming(r.variablesOf(from), r.variablesOf(to)))
	show := func(f bdd.BDD) circuit.Lit {
		bit := r.declare(c.Input())
		n.moveTests, n.moves = append(n.moveTests, bit), r.And(n.moves, r.Iff(r.function(bit), f))
		return bit
	}
	for _, test := range n.tests {
		if readsNextBit(test) {
			r.stands[test] = show(r.function(test))
		}
	}
	rises, falls := r.False(), r.False()
	for k := range n.now {
		before := r.function(n.now[k])
		differs := r.Xor(before, r.function(n.next[k]))
		rises, falls = r.Ite(differs, r.Not(before), rises), r.Ite(differs, before, falls)
	}
	n.rises, n.falls = show(rises), show(falls)
	return r.gates(r.Exists(n.inClass, values))
}

// partition returns the sets of values that pass the same tests, by their least value of the number.
func (r *reduction) partition(n *number, tests []circuit.Lit) []bdd.BDD {
	classes := []bdd.BDD{r.True()}
	for _, test := range tests {
		passes := r.function(test)
		for i, class := range slices.Clone(classes) {
			if r.Intersects(class, passes) && r.Intersects(class, r.Not(passes)) {
				classes = append(classes, r.Diff(class, passes))
				classes[i] = r.And(class, passes)
			}
		}
		if len(classes) > mostClasses {
			limit.Abort(turns.ErrUnsuited)
		}
	}
	least := map[bdd.Key][]byte{}
	for _, class := range classes {
		rest := class
		for _, bit := range slices.Backward(n.now) {
			digit := byte(1)
			if low := r.Diff(rest, r.function(bit)); !low.IsFalse() {
				rest, digit = low, 0
			}
			least[class.Key()] = append(least[class.Key()], digit)
		}
	}
	slices.SortStableFunc(classes, func(a, b bdd.BDD) int { return slices.Compare(least[a.Key()], least[b.Key()]) })
	return classes
}

// steps returns how a number's class can change. The gates that pick among its next values stay gates.
func (r *reduction) steps(n *number) circuit.Lit {
	counter, own := r.counter(), slices.Index(r.numbers, n)
	// A gate computes with the number if it reads a local gate that is no test.
	computes, built := make([]bool, len(r.reads)), map[circuit.Node]bdd.BDD{}
	for node, reads := range r.reads {
		if g := r.Circuit.Gate(circuit.Node(node)); reads.isLocal() {
			computes[node] = !r.isTest[circuit.Node(node)] && (reads.owner() == own || reads.owner() == 0)
		} else {
			computes[node] = computes[g.A.Node()] || computes[g.B.Node()] || computes[g.C.Node()]
		}
	}
	var build func(circuit.Lit) bdd.BDD
	build = func(l circuit.Lit) bdd.BDD {
		switch node := l.Node(); {
		case l.IsConstant() || computes[node] && r.reads[node].isLocal():
			return r.function(l)
		case computes[node]:
			return r.combine(l, built, build)
		}
		return r.signed(l, r.Var(r.selector(l.Node())))
	}
	relation := r.And(n.inClass, counter.inClass)
	for _, equation := range slices.Concat(counter.equations, n.equations) {
		relation = r.And(relation, build(equation))
	}
	values := r.Cube(r.variablesOf(slices.Concat(counter.now, counter.next, n.now, n.next)))
	return r.gates(r.AndExists(relation, r.And(n.moves, counter.moves), values))
}
