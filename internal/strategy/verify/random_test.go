package verify_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/strategy/verify"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// generator makes small games of every shape, and strategies that are often legal.
type generator struct {
	*rand.Rand
	c *circuit.Circuit
}

func (g generator) function(inputs []circuit.Lit, depth int) circuit.Lit {
	if len(inputs) == 0 {
		return circuit.Constant(g.IntN(2) == 0)
	}
	if depth == 0 {
		return inputs[g.IntN(len(inputs))].NotIf(g.IntN(2) == 0)
	}
	return g.c.Ite(g.function(inputs, 0), g.function(inputs, g.IntN(depth)), g.function(inputs, depth-1))
}

func (g generator) seldom(inputs []circuit.Lit) circuit.Lit {
	if g.IntN(3) > 0 {
		return circuit.False
	}
	return g.c.All(g.function(inputs, 1), g.function(inputs, 1), g.function(inputs, 0))
}

func (g generator) formula(colours, depth int) game.Formula {
	if depth == 0 {
		return game.Formula{Op: game.OpInf + game.Connective(g.IntN(2)), Colour: game.Colour(g.IntN(colours))}
	}
	return game.Formula{Op: game.Connective(g.IntN(2)), Operands: []game.Formula{g.formula(colours, depth-1), g.formula(colours, g.IntN(depth))}}
}

func (g generator) game() *model.Model {
	c := g.c
	m := &model.Model{Circuit: c, Valid: circuit.True, OpponentStarts: g.IntN(3) == 0}
	for i := range 4 {
		v := model.Variable{Name: fmt.Sprint("v", i), Bits: []circuit.Lit{c.Input()}, Transient: i == 0}
		if !v.Transient {
			v.Next = []circuit.Lit{c.Input()}
		}
		m.Variables = append(m.Variables, v)
	}
	state, next := m.StateBits()
	for i, choices := range [][]circuit.Lit{state[:1], state[1:]} {
		m.Start = append(m.Start, model.Layer{Player1Owns: model.OwnedBy(game.Player(i)), Choices: choices, Constraint: g.seldom(state[:1+2*i]).Not()})
	}
	known := slices.Clone(state)
	for i, choices := range [][]circuit.Lit{{m.Variables[0].Bits[0], next[0]}, next[1:]} {
		layer := model.Layer{Player1Owns: model.OwnedBy(game.Player(i)), Choices: choices, Constraint: circuit.True}
		if g.IntN(3) == 0 {
			layer.Player1Owns = g.function(state, 1)
		}
		for _, bit := range choices {
			if g.IntN(3) == 0 {
				layer.Constraint = c.And(layer.Constraint, c.Iff(bit, g.function(known, 2)))
			}
			known = append(known, bit)
		}
		layer.Constraint = c.And(layer.Constraint, g.seldom(known).Not())
		m.Round = append(m.Round, layer)
	}
	spec := model.Spec{Player: game.Player(g.IntN(2)), Goal: g.seldom(state), Objective: game.EmersonLei(g.formula(4, g.IntN(4)), 4)}
	spec.Trap = c.And(g.seldom(state), spec.Goal.Not())
	for range 4 {
		spec.Colours = append(spec.Colours, g.function([][]circuit.Lit{state, known}[g.IntN(2)], 2))
	}
	m.Specs = []model.Spec{spec}
	return m
}

// moves picks a function for each choice, mostly one that keeps the constraint satisfiable, and leaves out a few.
func (g generator) moves(layers []model.Layer, known []circuit.Lit) map[circuit.Lit]circuit.Lit {
	moves := map[circuit.Lit]circuit.Lit{}
	for _, l := range layers {
		for i, bit := range l.Choices {
			moves[bit] = g.function(known, 2)
			if g.IntN(20) > 0 {
				moves[bit] = g.c.Xor(moves[bit], g.satisfiable(l.Constraint, moves, l.Choices[:i+1], l.Choices[i+1:]).Not())
			}
		}
		if g.IntN(8) == 0 {
			delete(moves, l.Choices[len(l.Choices)-1])
		}
		known = slices.Concat(known, l.Choices)
	}
	return moves
}

func (g generator) satisfiable(f circuit.Lit, moves map[circuit.Lit]circuit.Lit, fixed, free []circuit.Lit) (possible circuit.Lit) {
	for code := range 1 << len(free) {
		possible = g.c.Or(possible, g.c.Import(g.c, func(input circuit.Lit) circuit.Lit {
			if i := slices.Index(free, input); i >= 0 {
				return circuit.Constant(code>>i&1 == 1)
			}
			if slices.Contains(fixed, input) {
				return moves[input]
			}
			return input
		}, f)[0])
	}
	return possible
}

func (g generator) strategy(m *model.Model) *model.Strategy {
	g.c = m.Circuit.Clone()
	s := &model.Strategy{Player: game.Player(g.IntN(2)), Circuit: g.c, Region: circuit.True}
	known, _ := m.StateBits()
	if g.IntN(2) == 0 {
		bit := g.c.Input()
		known = append(known, bit)
		s.Memory = []model.Latch{{Bit: bit, Next: g.function(slices.Concat(known, m.Round[0].Choices, m.Round[1].Choices), 2)}}
	}
	s.Start, s.Moves = g.moves(m.Start, nil), g.moves(m.Round, known)
	if g.IntN(3) == 0 {
		s.Region = g.c.All(g.function(known, 1), g.function(known, 1), g.function(known, 0)).Not()
	}
	if some := func() circuit.Lit { return known[g.IntN(len(known))].NotIf(g.IntN(2) == 0) }; g.IntN(8) == 0 {
		s.Region = g.c.Xor(some(), some()) // the verifier substitutes such conjuncts
	} else if g.IntN(16) == 0 {
		s.Region = g.c.And(s.Region, some())
	}
	for _, i := range g.Perm(len(known))[:g.IntN(len(known)+1)] {
		s.Order = append(s.Order, known[i])
	}
	if g.IntN(4) == 0 {
		s.Gaps = []model.Gap{{Layer: g.IntN(3), When: g.seldom(known), Reason: "a gap"}}
	}
	return s
}

type values map[circuit.Lit]bool

type arc struct {
	to      int
	colours game.Colours
}

// naive checks a strategy state by state. A state's number holds its bits, and then the memory.
type naive struct {
	m           *model.Model
	s           *model.Strategy
	state, next []circuit.Lit
	flawed      bool
	arcs        map[int][]arc
}

func (n *naive) eval(v values) circuit.Values {
	return n.s.Circuit.Eval(func(l circuit.Lit) bool { return v[l] })
}

func with(v values, bits []circuit.Lit, code int) values {
	v = maps.Clone(v)
	for i, bit := range bits {
		v[bit] = code>>i&1 == 1
	}
	return v
}

func number(v circuit.Values, bits []circuit.Lit) (code int) {
	for i, bit := range bits {
		if v.Of(bit) {
			code |= 1 << i
		}
	}
	return code
}

// outcomes lists the ways to play the layers from the ith on.
func (n *naive) outcomes(start bool, i int, v values) (all []circuit.Values) {
	layers, moves, now := n.m.Round, n.s.Moves, n.eval(v)
	if start {
		layers, moves = n.m.Start, n.s.Start
	}
	mine := i == len(layers) || now.Of(layers[i].Player1Owns) == (n.s.Player == game.Player1)
	if start && n.m.OpponentStarts {
		mine = n.s.Player != n.m.Specs[0].Player
	}
	for _, gap := range n.s.Gaps {
		n.flawed = n.flawed || !start && mine && gap.Layer == i && now.Of(gap.When)
	}
	if i == len(layers) {
		return []circuit.Values{now}
	}
	options := 0
	for code := range 1 << len(layers[i].Choices) {
		chosen := with(v, layers[i].Choices, code)
		strays := slices.ContainsFunc(layers[i].Choices, func(bit circuit.Lit) bool {
			move, given := moves[bit]
			return mine && given && now.Of(move) != chosen[bit]
		})
		if !strays && n.eval(chosen).Of(layers[i].Constraint) {
			options, all = options+1, append(all, n.outcomes(start, i+1, chosen)...)
		}
	}
	n.flawed = n.flawed || mine && options != 1
	return all
}

// explore visits a state. If it is only claimed, and not reached, an ended play there is no flaw.
func (n *naive) explore(state int, reached bool) {
	v, spec := with(values{}, n.state, state), n.m.Specs[0]
	now, won, lost := n.eval(v), spec.Goal, spec.Trap
	if n.s.Player != spec.Player {
		won, lost = lost, won
	}
	if now.Of(lost) || !now.Of(won) && !now.Of(n.s.Region) {
		n.flawed = n.flawed || reached
		return
	}
	if _, seen := n.arcs[state]; seen || now.Of(won) {
		return
	}
	n.arcs[state] = nil
	for _, end := range n.outcomes(false, 0, v) {
		var colours []game.Colour
		for c, where := range spec.Colours {
			if end.Of(where) {
				colours = append(colours, game.Colour(c))
			}
		}
		n.arcs[state] = append(n.arcs[state], arc{number(end, n.next), game.ColoursOf(colours...)})
		n.explore(number(end, n.next), true)
	}
}

// cycleWith reports whether some cycle shows exactly the given colours.
func (n *naive) cycleWith(colours game.Colours) bool {
	var path [16]uint16
	for range path {
		for from, arcs := range n.arcs {
			for _, a := range arcs {
				if a.colours.SubsetOf(colours) {
					path[from] |= 1<<a.to | path[a.to]
				}
			}
		}
	}
	for root := range path {
		seen := game.Colours{}
		for from, arcs := range n.arcs {
			for _, a := range arcs {
				if a.colours.SubsetOf(colours) && path[root]>>from&1 == 1 && path[a.to]>>root&1 == 1 {
					seen = seen.Union(a.colours)
				}
			}
		}
		if path[root]>>root&1 == 1 && seen == colours {
			return true
		}
	}
	return false
}

func (n *naive) wins() bool {
	for _, first := range n.outcomes(true, 0, values{}) {
		n.explore(number(first, n.state), true)
	}
	for state := range 1 << len(n.state) {
		if n.s.Region != circuit.True {
			n.explore(state, false)
		}
	}
	for set := range 16 {
		var colours []game.Colour
		for c := range game.Colour(4) {
			if set>>c&1 == 1 {
				colours = append(colours, c)
			}
		}
		spec := n.m.Specs[0]
		if holds := spec.Objective.Formula().Holds(game.ColoursOf(colours...)); holds != (spec.Player == n.s.Player) && n.cycleWith(game.ColoursOf(colours...)) {
			return false
		}
	}
	return !n.flawed
}

// follows reports whether each step of a play is a move of the product.
func (n *naive) follows(r *verify.Rejection) bool {
	var states []int
	for _, step := range r.Play {
		state := 0
		for i, value := range step.State {
			if value.Text == "TRUE" {
				state |= 1 << i
			}
		}
		if slices.Contains(step.Memory, true) {
			state |= 1 << len(step.State)
		}
		states = append(states, state)
	}
	if r.Loop >= 0 {
		states = append(states, states[r.Loop])
	}
	for i := 1; i < len(states); i++ {
		if !slices.ContainsFunc(n.arcs[states[i-1]], func(a arc) bool { return a.to == states[i] }) && !n.flawed && !r.Play[i-1].Skips {
			return false
		}
	}
	return true
}

func TestAgreesWithNaiveChecker(t *testing.T) {
	accepted, lassos, withdrawn, byClasses := 0, 0, 0, 0
	for seed := range uint64(2400) {
		g := generator{rand.New(rand.NewPCG(seed, 1)), circuit.New()}
		m := g.game()
		s := g.strategy(m)
		n := &naive{m: m, s: s, arcs: map[int][]arc{}}
		n.state, n.next = m.StateBits()
		for _, latch := range s.Memory {
			n.state, n.next = append(n.state, latch.Bit), append(n.next, latch.Next)
		}
		want := n.wins()
		// Any variable can be taken for a timer, and any memory for a counter.
		if verify.CheckByClasses(t.Context(), m, s, [][]model.VariableID{{1}, {3}, {1, 2}}[seed%3]) == nil {
			if byClasses++; !want {
				t.Fatalf("seed %d: classes confirm a strategy that loses", seed)
			}
		}
		for _, check := range []func() error{
			func() error { return verify.Check(t.Context(), m, s, bdd.Config{}) },
			func() error { return verify.CheckBackwardsBySquaring(t.Context(), m, s) },
			func() error { return verify.CheckByRelations(t.Context(), m, s) },
			func() error { return verify.CheckByListing(t.Context(), m, s) },
		} {
			var r *verify.Rejection
			switch err := check(); {
			case errors.Is(err, turns.ErrUnsuited):
				withdrawn++
			case err == nil && want:
				accepted++
			case want || !errors.As(err, &r):
				t.Fatalf("seed %d: wins = %v, but got %v", seed, want, err)
			case !n.follows(r):
				t.Fatalf("seed %d: the play is impossible: %v", seed, r)
			case r.Loop >= 0:
				lassos++
			}
		}
	}
	if accepted < 500 || lassos < 1000 || withdrawn > 700 || byClasses < 100 {
		t.Errorf("only %d strategies were accepted, %d by classes, and %d lost on a cycle; %d were not listed", accepted, byClasses, lassos, withdrawn)
	}
}
