package verify

import (
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/strategy/verify/structure"
)

// The steps for which unwind first peels a graph, those from which it looks for a zigzag, and the most.
const firstPeel, zigzagPeel, longestPeel = 2, 8, 256

// The search for a zigzag may take zigzagShare times the work of peeling, and zigzagWork more.
const zigzagShare, zigzagWork = 64, 16 * shortcutWork

// divided hands the search on to simpler cases, if the strategy's cuts allow, and reports whether it did.
// A cut is only a hint. It is used where no move leaves it, for then no cycle crosses it.
func (g *graph) divided(f game.Formula, found func(core *graph)) bool {
	if !g.usesCuts {
		return false
	}
	cuts := slices.DeleteFunc(slices.Clone(g.cuts), func(cut bdd.BDD) bool {
		return !g.Intersects(g.states, cut) || !g.Intersects(g.states, g.Not(cut))
	})
	for _, cut := range cuts {
		inside, outside := g.part(g.And(g.states, cut), g.edges), g.part(g.Diff(g.states, cut), g.edges)
		if inside.predecessors(outside.states, g.True()).IsFalse() {
			inside.cuts, outside.cuts = cuts, cuts
			inside.losingCycles(f, found)
			outside.losingCycles(f, found)
			return true
		}
	}
	if len(cuts) == 0 {
		return false
	}
	// Plays cross the other cuts only as some timer runs down, or by way of a colour that a losing cycle has to avoid.
	if steady := g.steady(); steady != g {
		steady.losingCycles(f, found)
		return true
	}
	c, hasFin := find(f, game.OpFin)
	if hasFin {
		g.branch(c, f, found)
	}
	return hasFin
}

// unwind removes moves that lie on no cycle, by peeling off dead ends in turns with [graph.steady] and
// [graph.descending], which end a wait of any length at once.
func (g *graph) unwind() *graph {
	for steps := firstPeel; len(g.timers) > 0 && steps <= longestPeel; steps *= 2 {
		before := g.Stats().Work
		for range steps {
			lasting := g.predecessors(g.states, g.True())
			if lasting.Equal(g.states) {
				return g
			}
			g = g.part(lasting, g.edges)
		}
		peeling, steady := g.Stats().Work-before, g.steady()
		if steady == g && g.usesCuts && steps >= zigzagPeel {
			g.Within(zigzagShare*peeling+zigzagWork, func() { steady = g.descending(steps) })
		}
		g = steady
	}
	return g
}

// steady removes the moves that change a timer which no move changes the other way. It returns g itself if there are none.
func (g *graph) steady() *graph {
	for before := (*graph)(nil); before != g; {
		before = g
		for i := range g.timers {
			rises, falls := g.changes(i)
			if g.predecessors(g.states, rises).IsFalse() != g.predecessors(g.states, falls).IsFalse() {
				g = g.part(g.states, g.Diff(g.edges, g.Or(rises, falls)))
			}
		}
	}
	return g
}

// timer is a wide number in the state.
type timer struct {
	bits []int // places in current, least significant first
	// These are built on demand.
	rises, falls bdd.BDD
}

// shortWaitBits is the width of all wide timers together up to which waits are stepped through, as that costs less than cuts.
const shortWaitBits = 8

// waitsAreShort reports whether the model has wide timers, but only just.
func (p *product) waitsAreShort() bool {
	width := 0
	for _, id := range p.timersOf(structure.Wide) {
		width += len(p.model.Variables[id].Bits)
	}
	return width > 0 && width <= shortWaitBits
}

// timersOf returns the timers of at least a width.
func (p *product) timersOf(width int) []model.VariableID { return timersAmong(p.model, p.uses, width) }

func timersAmong(m *model.Model, uses []structure.Use, width int) (ids []model.VariableID) {
	for _, use := range uses {
		if use.Timer && len(m.Variables[use.ID].Bits) >= width {
			ids = append(ids, use.ID)
		}
	}
	return ids
}

// timerIDs returns the numbers that count as timers. A strategy with cuts may have ranked any.
func (p *product) timerIDs() []model.VariableID {
	switch {
	case p.waitsAreShort():
		return nil
	case len(p.strategy.Cuts) > 0:
		return p.timersOf(2)
	}
	return p.timersOf(structure.Wide)
}

// changes returns the moves that raise a timer, and those that lower it.
func (p *product) changes(i int) (rises, falls bdd.BDD) {
	t := &p.timers[i]
	if t.rises.IsZero() {
		rises, falls = p.False(), p.False()
		for _, bit := range t.bits {
			before := p.Var(p.current[bit])
			differs := p.Xor(before, p.after(before))
			rises, falls = p.Ite(differs, p.Not(before), rises), p.Ite(differs, before, falls)
		}
		t.rises, t.falls = rises, falls
	}
	return t.rises, t.falls
}
