package verify

import (
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/strategy/verify/acceptance"
)

// losingCycles is the Emerson-Lei emptiness check. It calls found with cores: parts of g in which every
// state has a successor, and the colours of every bottom component satisfy f. Each cycle of g that satisfies f lies in a core.
func (g *graph) losingCycles(f game.Formula, found func(core *graph)) {
	if f.Op == game.OpOr {
		for _, operand := range f.Operands {
			g.losingCycles(operand, found)
		}
		return
	}
	for _, conjunct := range conjuncts(f) {
		if c, hasFin := find(conjunct, game.OpFin); hasFin {
			if _, hasInf := find(conjunct, game.OpInf); !hasInf {
				g.branch(c, f, found)
				return
			}
		}
	}
	if g = g.withinMemoryCycles(); g.states.IsFalse() || g.lacksColour(f, found) || g.divided(f, found) {
		return
	}
	if g = g.unwind().prune(f); g.states.IsFalse() {
		return
	}
	if c, hasFin := find(f, game.OpFin); hasFin {
		g.branch(c, f, found)
	} else {
		found(g)
	}
}

// lacksColour hands the search on with a simpler formula if no move shows one of its colours, and reports whether it did.
// It only looks where that is likely: between cuts, or among many pairs.
func (g *graph) lacksColour(f game.Formula, found func(core *graph)) bool {
	const manyPairs = 4
	pairs := slices.DeleteFunc(conjuncts(f), func(conjunct game.Formula) bool { return conjunct.Op != game.OpOr })
	if !g.usesCuts && len(pairs) < manyPairs {
		return false
	}
	for c, colour := range g.colours {
		if mentions(f, game.Colour(c)) && g.predecessors(g.states, colour).IsFalse() {
			g.losingCycles(acceptance.Avoiding(f, game.Colour(c)), found)
			return true
		}
	}
	return false
}

func mentions(f game.Formula, c game.Colour) bool {
	if f.Op == game.OpFin || f.Op == game.OpInf {
		return f.Colour == c
	}
	return slices.ContainsFunc(f.Operands, func(operand game.Formula) bool { return mentions(operand, c) })
}

// lasting returns a superset of the states from which a play can go on for ever, whatever the strategy.
// Where the game uses something up, that is none, and is far easier to see than on the strategy's moves.
func (p *product) lasting() bdd.BDD {
	states := p.ongoing
	if p.events != nil {
		return states
	}
	p.Within(p.Stats().Work/4, func() {
		legal := p.relation(p.exactRules(), p.choices)
		for before := p.False(); !states.Equal(before); {
			states, before = p.And(states, legal.apply(p.after(states))), states
		}
	})
	return states
}

// exactRules returns the rules of the round. Those that the layers hold serve, unless they are right only in a region.
func (p *product) exactRules() (rules []bdd.BDD) {
	var roots []circuit.Lit
	for _, l := range p.round {
		rules, roots = append(rules, l.legality...), append(roots, l.rules...)
	}
	if p.claimsRegion() || p.settled != nil {
		return p.functions(nil, roots...)
	}
	return rules
}

// branch looks among the cycles that avoid a colour, and then among the others.
func (g *graph) branch(c game.Colour, f game.Formula, found func(core *graph)) {
	g.limitedTo(g.Not(g.colours[c])).losingCycles(acceptance.Avoiding(f, c), found)
	g.losingCycles(acceptance.Seeing(f, c), found)
}

// limitedTo keeps the moves that satisfy via. A condition on the state alone removes states.
func (g *graph) limitedTo(via bdd.BDD) *graph {
	if g.Exists(via, g.Cube(g.choices)).Equal(via) {
		return g.part(g.And(g.states, via), g.edges)
	}
	return g.part(g.states, g.And(g.edges, via))
}

// prune removes moves that lie on no cycle that satisfies f, until none is found.
// This alone decides generalised Büchi and Streett conditions.
func (g *graph) prune(f game.Formula) *graph {
	tests := append([]game.Formula{game.And()}, conjuncts(f)...)
	for i, stable := 0, 0; stable < len(tests) && !g.states.IsFalse(); i = (i + 1) % len(tests) {
		var pruned *graph
		if i == 0 {
			pruned = g.endless()
		} else {
			pruned = g.limitedTo(g.possible(tests[i]))
		}
		if pruned.states.Equal(g.states) && pruned.edges.Equal(g.edges) {
			stable++
		} else {
			g, stable = pruned, 0
		}
	}
	return g
}

// endless keeps the states with an endless path.
func (g *graph) endless() *graph {
	if g.events == nil {
		return g.part(g.recurring(g.True()), g.edges)
	}
	part := g.part(g.states, g.edges)
	part.states, part.live = g.endlessByEvents()
	return part
}

// possible returns a superset of the moves that lie on a cycle that satisfies f.
func (g *graph) possible(f game.Formula) bdd.BDD {
	result, combine := g.True(), g.And
	switch f.Op {
	case game.OpInf:
		return g.recurring(g.colours[f.Colour])
	case game.OpFin:
		return g.Not(g.colours[f.Colour])
	case game.OpOr:
		result, combine = g.False(), g.Or
	case game.OpAnd:
	}
	for _, operand := range f.Operands {
		result = combine(result, g.possible(operand))
	}
	return result
}

func conjuncts(f game.Formula) (all []game.Formula) {
	if f.Op != game.OpAnd {
		return []game.Formula{f}
	}
	for _, operand := range f.Operands {
		all = append(all, conjuncts(operand)...)
	}
	return all
}

// find returns a colour that occurs in f under Inf, or under Fin.
func find(f game.Formula, op game.Connective) (game.Colour, bool) {
	for _, operand := range f.Operands {
		if c, ok := find(operand, op); ok {
			return c, true
		}
	}
	return f.Colour, f.Op == op
}
