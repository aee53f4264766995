package arena

import (
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/gates"
)

// BuildOtherForm is [Arena.Build] against the spelling of the rules. If they have next-state functions, those become
// relations. If not, each variable that they leave one value at most gets a function. It fails if neither changes anything.
// The encoding must be of the instance's own circuit, which it extends.
func (a *Arena) BuildOtherForm() (differs bool) {
	constraints := a.splitRules()
	if differs = a.relateFunctions(constraints) || a.findFunctions(constraints); differs {
		a.CompileRules(constraints)
	}
	return differs
}

// relateFunctions makes a constraint of each function that matters, unless it is a copy or a constant.
func (a *Arena) relateFunctions(constraints [][]circuit.Lit) (changed bool) {
	c, stack := a.Circuit, slices.Concat(constraints...)
	for _, bit := range a.Live {
		stack = append(stack, bit.Next)
	}
	read := make([]bool, c.Len())
	for len(stack) > 0 {
		n := stack[len(stack)-1].Node()
		if stack = stack[:len(stack)-1]; !read[n] {
			read[n] = true
			g := c.Gate(n)
			stack = append(stack, g.A, g.B, g.C, a.Functions[n.Lit()])
		}
	}
	for i, l := range a.Instance.Round {
		for _, bit := range l.Choices {
			if f, fixed := a.Functions[bit]; fixed && read[bit.Node()] && c.Gate(f.Node()).Op > circuit.OpInput {
				constraints[i], changed = append(constraints[i], c.Iff(bit, f)), true
				delete(a.Functions, bit)
			}
		}
	}
	return changed
}

// findFunctions adds the functions that the constraints imply. Those stay, and say where a function has a value.
func (a *Arena) findFunctions(constraints [][]circuit.Lit) (changed bool) {
	input := map[bdd.Var]circuit.Lit{}
	for lit, v := range a.Vars {
		input[v] = lit
	}
	for i, l := range a.Instance.Round {
		d := newDefinitions(a, a.VarsOf(a.free(l.Choices)), a.Compile(constraints[i], a.Functions))
		for _, v := range a.Instance.Variables {
			d.define(a.VarsOf(v.Next))
		}
		for k, f := range gates.Export(a.Manager, a.Circuit, func(v bdd.Var) circuit.Lit { return input[v] }, d.functions...) {
			a.Functions[input[d.vars[k]]], changed = f, true
		}
	}
	return changed
}
