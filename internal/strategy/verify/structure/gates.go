package structure

import (
	"slices"

	"github.com/lariat-solver/lariat/internal/game/circuit"
)

// Conjuncts returns distinct literals, none a conjunction or True, that all hold exactly where l does.
func Conjuncts(c *circuit.Circuit, l circuit.Lit) (all []circuit.Lit) {
	seen := map[circuit.Lit]bool{circuit.True: true}
	var open func(circuit.Lit)
	open = func(l circuit.Lit) {
		switch g := c.Gate(l.Node()); {
		case seen[l]:
		case g.Op == circuit.OpAnd && !l.Negated():
			open(g.A)
			open(g.B)
		default:
			all = append(all, l)
		}
		seen[l] = true
	}
	open(l)
	return all
}

// Under marks the nodes that the roots read, however indirectly. An input reads what follows gives for it.
func Under(c *circuit.Circuit, follows map[circuit.Lit]circuit.Lit, roots ...circuit.Lit) []bool {
	read := make([]bool, c.Len())
	for pending := slices.Clone(roots); len(pending) > 0; {
		n := pending[len(pending)-1].Node()
		pending = pending[:len(pending)-1]
		switch g := c.Gate(n); {
		case read[n]:
		case g.Op == circuit.OpInput:
			pending = append(pending, follows[n.Lit()])
		default:
			pending = append(pending, g.A, g.B, g.C)
		}
		read[n] = true
	}
	return read
}

// Reads reports whether a literal depends on one of some inputs.
func Reads(c *circuit.Circuit, l circuit.Lit, inputs map[circuit.Lit]bool) bool {
	read := Under(c, nil, l)
	for input, counts := range inputs {
		if counts && read[input.Node()] {
			return true
		}
	}
	return false
}

// Spread passes the marks of the inputs, by node, on to the gates that read them.
func Spread[M any](c *circuit.Circuit, marks []M, join func(a, b M) M) {
	for n := range marks {
		if g := c.Gate(circuit.Node(n)); g.Op > circuit.OpInput {
			marks[n] = join(marks[g.A.Node()], join(marks[g.B.Node()], marks[g.C.Node()]))
		}
	}
}

// Substitution replaces nodes of a circuit, mostly inputs, by literals.
type Substitution struct {
	circuit *circuit.Circuit
	by      map[circuit.Lit]circuit.Lit
	again   bool
	images  map[circuit.Node]circuit.Lit
}

// Replacing returns the substitution that replaces all the inputs at once.
func Replacing(c *circuit.Circuit, by map[circuit.Lit]circuit.Lit) *Substitution {
	return &Substitution{circuit: c, by: by, images: map[circuit.Node]circuit.Lit{0: circuit.False}}
}

// Unfolding returns the substitution that also replaces inputs within the replacements, which must form no cycle.
func Unfolding(c *circuit.Circuit, by map[circuit.Lit]circuit.Lit) *Substitution {
	s := Replacing(c, by)
	s.again = true
	return s
}

// Of returns the image of a literal.
func (s *Substitution) Of(l circuit.Lit) circuit.Lit {
	image, known := s.images[l.Node()]
	if !known {
		image = s.build(l.Node())
		s.images[l.Node()] = image
	}
	return image.NotIf(l.Negated())
}

func (s *Substitution) build(n circuit.Node) circuit.Lit {
	if replacement, replaced := s.by[n.Lit()]; replaced && s.again {
		return s.Of(replacement)
	} else if replaced {
		return replacement
	}
	switch g := s.circuit.Gate(n); g.Op {
	case circuit.OpAnd:
		return s.circuit.And(s.Of(g.A), s.Of(g.B))
	case circuit.OpXor:
		return s.circuit.Xor(s.Of(g.A), s.Of(g.B))
	case circuit.OpIte:
		return s.circuit.Ite(s.Of(g.A), s.Of(g.B), s.Of(g.C))
	default:
		return n.Lit()
	}
}

// OfAll returns the image of each literal.
func (s *Substitution) OfAll(literals []circuit.Lit) (images []circuit.Lit) {
	for _, l := range literals {
		images = append(images, s.Of(l))
	}
	return images
}
