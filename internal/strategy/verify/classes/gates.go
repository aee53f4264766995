package classes

import (
	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/game/circuit"
)

// variablesOf returns those of some inputs. A new one comes below all others.
func (r *reduction) variablesOf(inputs []circuit.Lit) (variables []bdd.Var) {
	for _, input := range inputs {
		variables = append(variables, r.variableIn(r.variables, input.Node()))
	}
	return variables
}

// selector returns a variable that stands for a node, and is tied to nothing that the node reads.
func (r *reduction) selector(n circuit.Node) bdd.Var { return r.variableIn(r.selectors, n) }

func (r *reduction) variableIn(table map[circuit.Node]bdd.Var, n circuit.Node) bdd.Var {
	if _, known := table[n]; !known {
		table[n] = r.NewVars(1)[0]
		r.meanings[table[n]] = n.Lit()
	}
	return table[n]
}

// function returns a literal's, over the inputs.
func (r *reduction) function(l circuit.Lit) bdd.BDD {
	switch {
	case l.IsConstant():
		return r.signed(l, r.False())
	case r.Circuit.Gate(l.Node()).Op == circuit.OpInput:
		return r.signed(l, r.Var(r.variableIn(r.variables, l.Node())))
	}
	return r.combine(l, r.functions, r.function)
}

// combine returns a gate's function, given those of its operands.
func (r *reduction) combine(l circuit.Lit, built map[circuit.Node]bdd.BDD, operand func(circuit.Lit) bdd.BDD) bdd.BDD {
	f, known := built[l.Node()]
	if !known {
		switch g := r.Circuit.Gate(l.Node()); g.Op {
		case circuit.OpAnd:
			f = r.And(operand(g.A), operand(g.B))
		case circuit.OpXor:
			f = r.Xor(operand(g.A), operand(g.B))
		default:
			f = r.Ite(operand(g.A), operand(g.B), operand(g.C))
		}
		built[l.Node()] = f
	}
	return r.signed(l, f)
}

// signed negates the function of a literal's node if the literal does.
func (r *reduction) signed(l circuit.Lit, f bdd.BDD) bdd.BDD {
	if l.Negated() {
		return r.Not(f)
	}
	return f
}

// gates adds a function to the circuit, with the meaning of each variable in its place.
func (r *reduction) gates(f bdd.BDD) circuit.Lit {
	nodes, roots := r.Export(f)
	lits := make([]circuit.Lit, len(nodes))
	of := func(ref bdd.Ref) circuit.Lit {
		if ref.IsConstant() {
			return circuit.Constant(ref == bdd.RefTrue)
		}
		return lits[ref.Index()].NotIf(ref.Negated())
	}
	for i, node := range nodes {
		lits[i] = r.Circuit.Ite(r.meanings[node.Var], of(node.High), of(node.Low))
	}
	return of(roots[0])
}
