// Package classes reduces the check of a strategy for a game of wide timers to that of a game without them.
// It suits a strategy that only asks in which of a few stretches each timer lies, and perhaps counts rounds.
//
// A test is a gate that reads nothing but one timer and the strategy's counter. The values that pass the same tests form a class.
// The reduced game knows only the classes, and lets the opponent pick any next class that some value of the present one leads to.
// Since a timer has a range, no play changes it infinitely often and in one direction only; the strategy wins such plays.
//
// Every real play has a twin in the reduced game, so a strategy that wins there is right. One that does not may be right too.
package classes

import (
	"context"
	"fmt"
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify/structure"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// Played is a game as a strategy plays it. The strategy leaves none of its choices open.
type Played struct {
	Model    *model.Model
	Strategy *model.Strategy
	// Circuit extends the strategy's, and is extended further.
	Circuit *circuit.Circuit
	Timers  []model.VariableID
	// LeastSaving is how many bits the classes must save in all.
	LeastSaving  int
	Start, Round []Layer
	// A play ends in Goal, won by the strategy's player, or in Trap. An endless one is won if it satisfies Winning.
	Goal, Trap circuit.Lit
	Winning    game.Formula
}

// Layer is a layer of the game. Any values of the choices before it can be extended to meet its equations.
type Layer struct {
	// Equations say that a choice has the value of its definition, or of the strategy's move.
	Equations []Equation
	// Mine is where the strategy's player picks. There it is at fault if Gap holds, or Legal does not.
	Mine, Legal, Gap circuit.Lit
}

// Equation is a condition that gives a choice its value.
type Equation struct{ Choice, Holds circuit.Lit }

// reduction is the reduced game in the making.
type reduction struct {
	Played
	*bdd.Manager
	// numbers are the counter, which may have no bits, and then the timers.
	numbers []*number
	reads   []readSet // by node
	isTest  map[circuit.Node]bool
	// variables stand for inputs, and selectors for the nodes that pick among a number's next values. Meanings leads back.
	variables, selectors map[circuit.Node]bdd.Var
	meanings             map[bdd.Var]circuit.Lit
	functions            map[circuit.Node]bdd.BDD
	// stands gives what takes the place of each test.
	stands  map[circuit.Lit]circuit.Lit
	reduced *model.Model
}

// Reduce returns a game and a strategy that wins it only if the given one wins. It aborts with [turns.ErrUnsuited] if it finds none.
func Reduce(ctx context.Context, p Played, config bdd.Config) (*model.Model, *model.Strategy) {
	config.Reorder = false
	r := &reduction{
		Played: p, Manager: bdd.New(ctx, config), isTest: map[circuit.Node]bool{}, stands: map[circuit.Lit]circuit.Lit{},
		variables: map[circuit.Node]bdd.Var{}, selectors: map[circuit.Node]bdd.Var{},
		meanings: map[bdd.Var]circuit.Lit{}, functions: map[circuit.Node]bdd.BDD{},
	}
	defer r.Close()
	c := r.Circuit
	r.findNumbers()
	r.declareNarrow()
	rules, faultless := r.flatten()
	spec := model.Spec{Player: p.Strategy.Player, Goal: p.Goal, Trap: p.Trap, Colours: p.Model.Specs[p.Strategy.Spec].Colours}
	region := c.And(p.Strategy.Region, p.Model.Valid)
	r.markReads()
	rules = slices.DeleteFunc(rules, r.handOver)
	r.findTests(slices.Concat(rules, spec.Colours, []circuit.Lit{faultless, region, spec.Goal, spec.Trap}))
	saving := 0
	for _, n := range r.numbers {
		region = c.And(region, r.classify(n))
		saving += len(n.now) - len(n.class)
	}
	if saving < p.LeastSaving {
		limit.Abort(turns.ErrUnsuited)
	}
	for _, n := range r.numbers {
		rules = append(rules, r.steps(n))
	}
	first := r.firstStates()

	image := structure.Replacing(c, r.stands)
	spec.Goal, spec.Trap, spec.Colours = image.Of(spec.Goal), image.Of(spec.Trap), image.OfAll(spec.Colours)
	ways := []game.Formula{p.Winning}
	for _, n := range r.numbers {
		if len(n.now) > 0 {
			rises := game.Colour(len(spec.Colours))
			spec.Colours = append(spec.Colours, n.rises, n.falls)
			ways = append(ways, game.And(game.Inf(rises), game.Fin(rises+1)), game.And(game.Inf(rises+1), game.Fin(rises)))
		}
	}
	spec.Objective = game.EmersonLei(game.Or(ways...), len(spec.Colours))

	m, opponent := r.reduced, model.OwnedBy(spec.Player.Opponent())
	current, choices := m.StateBits()
	for _, v := range m.Variables {
		if v.Transient {
			choices = append(choices, v.Bits...)
		}
	}
	m.Specs, m.Start = []model.Spec{spec}, []model.Layer{{Player1Owns: opponent, Choices: current, Constraint: first}}
	m.Round = []model.Layer{
		{Player1Owns: opponent, Choices: choices, Constraint: c.All(image.OfAll(rules)...)},
		{Player1Owns: opponent.Not(), Constraint: image.Of(faultless)},
	}
	s := &model.Strategy{Player: spec.Player, Circuit: c, Region: circuit.True, Order: r.order()}
	if p.Strategy.Region != circuit.True {
		s.Region = image.Of(region)
	}
	r.checkReduced(slices.Concat(spec.Colours, []circuit.Lit{first, m.Round[0].Constraint, m.Round[1].Constraint, s.Region, spec.Goal, spec.Trap}))
	return m, s
}

// declareNarrow gives the reduced game all variables but the numbers. The strategy's memory becomes state.
func (r *reduction) declareNarrow() {
	r.reduced = &model.Model{Circuit: r.Circuit, Valid: circuit.True, PlayersPickState: true}
	for id, v := range r.Model.Variables {
		if v.Monitor = false; !slices.Contains(r.Timers, model.VariableID(id)) {
			r.reduced.Variables = append(r.reduced.Variables, v)
		}
	}
	last := &r.Round[len(r.Round)-1]
	for _, latch := range r.Strategy.Memory {
		next := r.Circuit.Input()
		if i := slices.Index(r.counter().now, latch.Bit); i >= 0 {
			r.counter().next[i] = next
		} else {
			r.declare(latch.Bit, next)
		}
		last.Equations = append(last.Equations, Equation{next, r.Circuit.Iff(next, latch.Next)})
	}
}

// declare adds a Boolean variable, which is transient unless it is given a next bit.
func (r *reduction) declare(bit circuit.Lit, next ...circuit.Lit) circuit.Lit {
	name := fmt.Sprint("class", len(r.reduced.Variables))
	r.reduced.Variables = append(r.reduced.Variables, model.Variable{Name: name, Bits: []circuit.Lit{bit}, Next: next, Transient: next == nil})
	return bit
}

// flatten makes one layer of the round, and hands each number its equations. It returns the other
// rules, and that the strategy is not at fault. After a fault, the opponent's rules no longer bind.
func (r *reduction) flatten() (rules []circuit.Lit, faultless circuit.Lit) {
	c := r.Circuit
	faultless = circuit.True
	for _, l := range r.Round {
		for _, e := range l.Equations {
			if i := slices.IndexFunc(r.numbers, func(n *number) bool { return slices.Contains(n.next, e.Choice) }); i >= 0 {
				r.numbers[i].equations = append(r.numbers[i].equations, e.Holds)
			} else {
				rules = append(rules, e.Holds)
			}
		}
		for _, rule := range structure.Conjuncts(c, l.Legal) {
			rules = append(rules, c.Any(l.Mine, faultless.Not(), rule))
		}
		faultless = c.And(faultless, c.Implies(l.Mine, c.And(l.Legal, l.Gap.Not())))
	}
	return rules, faultless
}

// firstStates returns the reduced states in which a play can start, unless the strategy's first moves may be at fault.
func (r *reduction) firstStates() circuit.Lit {
	states := r.True()
	for _, l := range r.Start {
		for _, e := range l.Equations {
			states = r.And(states, r.function(e.Holds))
		}
		if l.Mine == circuit.True && r.Intersects(states, r.function(r.Circuit.Or(l.Gap, l.Legal.Not()))) {
			limit.Abort(turns.ErrUnsuited)
		}
		states = r.And(states, r.function(l.Legal))
	}
	for _, latch := range r.Strategy.Memory {
		states = r.Diff(states, r.function(latch.Bit))
	}
	for _, n := range slices.Backward(r.numbers) { // the counter is last, as every class may read it
		states = r.AndExists(states, n.inClass, r.Cube(r.variablesOf(n.now)))
	}
	return r.gates(states)
}

// order follows the strategy's, with each number's class in the place of its top bit. It is empty unless that places all timers.
func (r *reduction) order() (order []circuit.Lit) {
	if slices.ContainsFunc(r.numbers[1:], func(n *number) bool { return !slices.Contains(r.Strategy.Order, n.now[0]) }) {
		return nil
	}
	for _, bit := range r.Strategy.Order {
		i := slices.IndexFunc(r.numbers, func(n *number) bool { return slices.Contains(n.now, bit) })
		if i < 0 {
			order = append(order, bit)
		} else if n := r.numbers[i]; bit == n.now[len(n.now)-1] {
			order = slices.Concat(order, n.moveTests, n.class)
		}
	}
	return order
}

// checkReduced makes sure that no bit of a number is left.
func (r *reduction) checkReduced(roots []circuit.Lit) {
	read := structure.Under(r.Circuit, nil, roots...)
	for _, n := range r.numbers {
		if slices.ContainsFunc(slices.Concat(n.now, n.next), func(bit circuit.Lit) bool { return read[bit.Node()] }) {
			panic("verify: the reduced game reads a timer")
		}
	}
}
