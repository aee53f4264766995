package classes

import (
	"math/bits"
	"slices"

	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify/structure"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// readSet says what a node reads: which numbers, a bit for each, and whether a next bit of one, or any other input.
type readSet uint64

const (
	readsCounter readSet = 1
	readsNext    readSet = 1 << 62
	readsOther   readSet = 1 << 63

	// mostNumbers keeps the colours few, of which each has two.
	mostNumbers = 24
)

// isLocal reports whether a node reads only numbers, and of the timers at most one.
func (s readSet) isLocal() bool {
	return s != 0 && s&readsOther == 0 && bits.OnesCount64(uint64(s&^(readsCounter|readsNext))) <= 1
}

// owner returns the index of the timer that a local node reads, or else of the counter.
func (s readSet) owner() int { return bits.Len64(uint64(s&^readsNext)) - 1 }

func (r *reduction) counter() *number { return r.numbers[0] }

// findNumbers lists them. The bits of the memory that lead the strategy's order are taken for a counter.
func (r *reduction) findNumbers() {
	counter := new(number)
	for _, bit := range r.Strategy.Order {
		if !slices.ContainsFunc(r.Strategy.Memory, func(l model.Latch) bool { return l.Bit == bit }) {
			break
		}
		counter.now = slices.Insert(counter.now, 0, bit)
	}
	counter.next = make([]circuit.Lit, len(counter.now))
	r.numbers = []*number{counter}
	for _, id := range r.Timers {
		r.numbers = append(r.numbers, &number{now: r.Model.Variables[id].Bits, next: r.Model.Variables[id].Next})
	}
	if len(r.numbers) > mostNumbers {
		limit.Abort(turns.ErrUnsuited)
	}
}

// markReads says what each node reads, and gives the numbers' bits their variables, interleaved.
func (r *reduction) markReads() {
	r.reads = make([]readSet, r.Circuit.Len())
	for n := range r.reads {
		if r.Circuit.Gate(circuit.Node(n)).Op == circuit.OpInput {
			r.reads[n] = readsOther
		}
	}
	width := 0
	for i, n := range r.numbers {
		for k := range n.now {
			r.reads[n.now[k].Node()], r.reads[n.next[k].Node()] = 1<<i, 1<<i|readsNext
		}
		width = max(width, len(n.now))
	}
	structure.Spread(r.Circuit, r.reads, func(a, b readSet) readSet { return a | b })
	for k := width - 1; k >= 0; k-- {
		for _, n := range r.numbers {
			if k < len(n.now) {
				r.variablesOf([]circuit.Lit{n.now[k], n.next[k]})
			}
		}
	}
}

// localGates returns the greatest local gates under some roots.
func (r *reduction) localGates(roots ...circuit.Lit) (found []circuit.Node) {
	seen := map[circuit.Node]bool{0: true}
	for pending := slices.Clone(roots); len(pending) > 0; {
		n := pending[len(pending)-1].Node()
		if pending = pending[:len(pending)-1]; seen[n] {
			continue
		}
		if g := r.Circuit.Gate(n); r.reads[n].isLocal() {
			found = append(found, n)
		} else {
			pending = append(pending, g.A, g.B, g.C)
		}
		seen[n] = true
	}
	return found
}

// handOver makes a rule one of a timer's equations if it computes with that, and reports whether it does.
// Such a rule feeds each of the timer's bits into a sum with something else.
func (r *reduction) handOver(rule circuit.Lit) bool {
	sums := make([]int, len(r.numbers))
	for node, read := range structure.Under(r.Circuit, nil, rule) {
		if g := r.Circuit.Gate(circuit.Node(node)); read && g.Op == circuit.OpXor && !r.reads[node].isLocal() {
			for _, operand := range []circuit.Lit{g.A, g.B} {
				if reads := r.reads[operand.Node()]; reads.isLocal() {
					sums[reads.owner()]++
				}
			}
		}
	}
	i := slices.Index(sums, slices.Max(sums))
	if n := r.numbers[i]; i > 0 && 2*sums[i] >= len(n.now) {
		n.equations = append(n.equations, rule)
		return true
	}
	return false
}

// findTests takes the greatest local gates under the roots, and under each number's equations those of the other timers.
func (r *reduction) findTests(roots []circuit.Lit) {
	add := func(test circuit.Node) {
		if owner := r.numbers[r.reads[test].owner()]; !r.isTest[test] {
			r.isTest[test], owner.tests = true, append(owner.tests, test.Lit())
		}
	}
	for _, gate := range r.localGates(roots...) {
		add(gate)
	}
	for i, n := range r.numbers {
		for _, gate := range r.localGates(n.equations...) {
			if owner := r.reads[gate].owner(); owner != i && owner != 0 {
				add(gate)
			}
		}
	}
}
