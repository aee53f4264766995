package verify

import (
	"cmp"
	"math"
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/strategy/verify/structure"
)

// An event is one case of the round, in which most bits keep their values. Every move is one of some event.
type event struct {
	// guard says which moves belong to it, over the state and the choices, but for the next bits in kept.
	guard bdd.BDD
	// kept holds the places in the state of bits that are chosen, but must stay as they are.
	kept    []int
	changes []change
	// idle marks one that changes only what most events do, such as whose turn it is.
	idle bool

	update, keep *bdd.Substitution // of the changes, and of each next bit in kept by its current one
	forward      *relation         // built on demand, like keep
}

// change gives the bit at a place in the state its next value.
type change struct {
	place int
	value bdd.BDD
}

// sketch is an event of the game, whatever the strategy. Its guard is still a list of conjuncts. Those may read the next bits in kept, and then imply that they stay.
type sketch struct {
	conjuncts []bdd.BDD
	kept      []int
	changes   []change
}

// splitting says when a round is split into events.
type splitting struct {
	fewestBits, fewestEvents int
	// mostChanged is the share of the bits that ever change which an average event may change.
	mostChanged float64
	// downwards has the searches take the events from the top of the variable order.
	downwards bool
}

func usualSplitting() splitting { return splitting{fewestBits: 20, fewestEvents: 6, mostChanged: 0.5} }

func downwardSplitting() splitting {
	s := usualSplitting()
	s.downwards = true
	return s
}

func noSplitting() splitting { return splitting{fewestBits: math.MaxInt} }

// maySplit reports whether the game is large enough for events, and has no long waits, which need the whole round.
func (p *product) maySplit() bool {
	return len(p.current) >= p.splitting.fewestBits && len(p.strategy.Cuts) == 0 && len(p.timersOf(structure.Wide)) == 0
}

// findEvents splits the round, if some way of doing so leaves most bits unchanged in each case.
func (p *product) findEvents() {
	if !p.maySplit() {
		return
	}
	ways := []func() []sketch{p.byAlternatives}
	for _, selector := range p.selectors() {
		ways = append(ways, func() []sketch { return p.bySelector(selector) })
	}
	budget := splitWork + p.Stats().Work
	for _, way := range ways {
		var sketches []sketch
		if p.Within(budget, func() { sketches = way() }) && p.areLocal(sketches) {
			p.events = p.finish(sketches)
			return
		}
	}
}

// splitWork is the work, about a second's, that any attempt to split the round may take.
const splitWork = 1 << 23

// writers counts, for each bit of the state, the cases that change it.
func (p *product) writers(sketches []sketch) []int {
	writers := make([]int, len(p.current))
	for _, s := range sketches {
		for _, c := range s.changes {
			writers[c.place]++
		}
	}
	return writers
}

func (p *product) areLocal(sketches []sketch) bool {
	changed, changes := 0, 0
	for _, n := range p.writers(sketches) {
		changed, changes = changed+min(n, 1), changes+n
	}
	return len(sketches) >= p.splitting.fewestEvents && float64(changes) <= p.splitting.mostChanged*float64(changed*len(sketches))
}

// finish builds the events that can happen, sorted by the topmost bit of their own that they change, from the bottom upwards.
func (p *product) finish(sketches []sketch) []*event {
	events, top, writers := []*event{}, map[*event]bdd.Level{}, p.writers(sketches)
	var conditions []bdd.BDD
	for _, l := range p.round {
		conditions = append(conditions, functionsOf(l.conditions)...)
	}
	followed := p.all(conditions)
	for _, s := range sketches {
		e := p.newEvent(s, followed)
		if !p.Intersects(e.guard, p.care) {
			continue
		}
		events, top[e], e.idle = append(events, e), bdd.Level(p.VarCount()), true
		for _, c := range e.changes {
			if 3*writers[c.place] <= len(sketches) {
				top[e], e.idle = min(top[e], p.LevelOf(p.current[c.place])), false
			}
		}
	}
	slices.SortStableFunc(events, func(a, b *event) int { return cmp.Compare(top[b], top[a]) })
	if p.splitting.downwards {
		slices.Reverse(events)
	}
	return events
}

// newEvent keeps the moves of a sketch in which the strategy is followed.
func (p *product) newEvent(s sketch, followed bdd.BDD) *event {
	e := &event{guard: p.True(), kept: s.kept, changes: slices.Clone(s.changes)}
	for _, conjunct := range slices.Backward(s.conjuncts) {
		e.guard = p.And(e.guard, conjunct)
	}
	e.guard = p.AndExists(e.guard, followed, p.Cube(at(p.middle, s.kept)))
	vars, values := make([]bdd.Var, len(e.changes)), make([]bdd.BDD, len(e.changes))
	for i, c := range e.changes {
		vars[i], values[i] = p.current[c.place], p.during(e, c.value)
		e.changes[i].value = values[i]
	}
	e.update = p.NewSubstitution(vars, values)
	return e
}

func at(vars []bdd.Var, places []int) []bdd.Var {
	picked := make([]bdd.Var, len(places))
	for i, place := range places {
		picked[i] = vars[place]
	}
	return picked
}

// during returns what a function of the state and the choices is in an event.
func (p *product) during(e *event, f bdd.BDD) bdd.BDD {
	if len(e.kept) == 0 || f.IsTrue() {
		return f
	}
	if e.keep == nil {
		values := make([]bdd.BDD, len(e.kept))
		for i, place := range e.kept {
			values[i] = p.Var(p.current[place])
		}
		e.keep = p.NewSubstitution(at(p.middle, e.kept), values)
	}
	return p.Compose(f, e.keep)
}

// before returns the states with a move of an event that satisfies via and leads into target. It is right only in the region.
func (p *product) before(e *event, target, via bdd.BDD) bdd.BDD {
	return p.AndExists(p.And(e.guard, p.during(e, via)), p.Compose(target, e.update), p.chosen)
}

// beyond returns the states to which the moves of an event that satisfy via lead from source.
func (p *product) beyond(e *event, source, via bdd.BDD) bdd.BDD {
	if e.forward == nil {
		var parts []bdd.BDD
		quantified := slices.Clone(p.choices)
		for _, c := range e.changes {
			parts, quantified = append(parts, p.Iff(p.Var(p.last[c.place]), c.value)), append(quantified, p.current[c.place])
		}
		e.forward = p.relation(parts, quantified)
	}
	return p.Rename(e.forward.apply(p.And(source, p.And(e.guard, p.during(e, via)))), p.fromLast)
}

// balanced combines functions in pairs, so that each takes part in few operations.
func balanced(fs []bdd.BDD, unit bdd.BDD, combine func(f, g bdd.BDD) bdd.BDD) bdd.BDD {
	switch half := len(fs) / 2; len(fs) {
	case 0:
		return unit
	case 1:
		return fs[0]
	default:
		return combine(balanced(fs[:half], unit, combine), balanced(fs[half:], unit, combine))
	}
}

func (p *product) all(fs []bdd.BDD) bdd.BDD { return balanced(fs, p.True(), p.And) }

func (p *product) some(fs []bdd.BDD) bdd.BDD { return balanced(fs, p.False(), p.Or) }
