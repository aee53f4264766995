package unbounded

import (
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/game/bitvec"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/gates"
)

// The work that one question may take, and the questions that may exceed it before no more are asked.
const questionWork, mostFailures = 1 << 19, 4

// oracle answers questions about a circuit, with every input taken as free.
type oracle struct {
	*bdd.Manager
	circuit  *circuit.Circuit
	built    *gates.Lazy
	assumed  bdd.BDD
	failures int
}

func newOracle(manager *bdd.Manager, c *circuit.Circuit) *oracle {
	built := gates.NewLazy(manager, c, gates.Inputs(c, func(circuit.Lit) bdd.BDD { return manager.Var(manager.NewVars(1)[0]) }))
	return &oracle{Manager: manager, circuit: c, built: built, assumed: manager.True()}
}

func (o *oracle) function(l circuit.Lit) bdd.BDD { return o.built.Of(l) }

func (o *oracle) try(question func()) {
	if o.failures < mostFailures && !o.Within(questionWork, question) {
		o.failures++
	}
}

// possible reports false only if l never holds together with what is assumed.
func (o *oracle) possible(l circuit.Lit) bool {
	if l.IsConstant() {
		return l == circuit.True
	}
	answer := true
	o.try(func() { answer = o.Intersects(o.assumed, o.function(l)) })
	return answer
}

// assume replaces what is assumed by as many of the conditions as stay small.
func (o *oracle) assume(conditions ...circuit.Lit) {
	const largest = 2000
	o.assumed = o.True()
	for _, conjunct := range o.circuit.Conjuncts(conditions...) {
		o.try(func() {
			if both := o.And(o.assumed, o.function(conjunct)); o.Size(both) <= largest {
				o.assumed = both
			}
		})
	}
}

// changes returns each code of a number of inputs after which the next gives one of the literals another function, if there are few.
func (o *oracle) changes(x bitvec.Int, lits []circuit.Lit) (codes []*big.Int, few bool) {
	const most = 64
	o.Within(questionWork, func() {
		var own []bdd.Var
		var successor []bdd.BDD
		carry := o.True()
		for _, bit := range x.Bits {
			f := o.function(bit)
			own, successor, carry = append(own, o.Support(f)[0]), append(successor, o.Xor(f, carry)), o.And(f, carry)
		}
		next, found := o.NewSubstitution(own, successor), o.False()
		for _, l := range lits {
			differs := o.Xor(o.function(l), o.Compose(o.function(l), next))
			others := slices.DeleteFunc(o.Support(differs), func(v bdd.Var) bool { return slices.Contains(own, v) })
			found = o.Or(found, o.Exists(differs, o.Cube(others)))
		}
		found = o.And(found, o.function(bitvec.In(o.circuit).Less(x, bitvec.Constant(x.High))))
		for len(codes) < most && !found.IsFalse() {
			code, rest := new(big.Int), found
			for i, v := range own {
				if low := o.Diff(rest, o.Var(v)); low.IsFalse() {
					code.SetBit(code, i, 1)
				} else {
					rest = low
				}
			}
			codes, found = append(codes, code), o.Diff(found, rest)
		}
		few = found.IsFalse()
	})
	return codes, few
}
