// Package arena holds a model as BDDs: the layers of a round, Cpre, attractors, images, and the blocks of a
// later-appearance record. It knows no shortcut.
package arena

import (
	"context"
	"math/big"
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/gates"
	"github.com/lariat-solver/lariat/internal/game/model"
)

// Arena is an instance as BDDs. A set of nodes is a function of the current state bits that implies valid.
type Arena struct {
	*gates.Encoding
	Instance *Instance

	Valid, Goal, Trap, Declared bdd.BDD
	Colours                     []bdd.BDD
	Start, Round                []Layer

	// Functions gives the next bits that are composed instead of chosen.
	Functions map[circuit.Lit]circuit.Lit
	// Postpone puts functions off beyond the layer that fixes them; see stageFunctions.
	Postpone bool
	// Live is the state bits that can influence the game, and next holds their values after the round.
	Live    []model.Bit
	Next    []bdd.BDD
	Advance *bdd.Substitution // live by next, or by the next bit if a layer resolves that
	Reset   *bdd.Substitution // the memory by its first value
	forward *Forward          // made on demand

	// Timers are the wide numbers among the live bits, and InTimer marks their bits there.
	Timers  []Timer
	InTimer []bool

	// Strategies makes attractors keep their moves.
	Strategies bool
	// Cpres counts the products that compute a round's predecessors.
	Cpres  int64
	recent [4]Remembered
	// blocked, once it is needed, is where ∃ can leave ∀ without a choice in the round.
	blocked bdd.BDD
	budgets Budgets
}

// Budgets are the arena's constants.
type Budgets struct {
	// TimerBits is the width from which a number that counts is a timer.
	TimerBits int
}

// Usual suits real games, and AtOnce makes a timer of every number that counts.
var Usual, AtOnce = Budgets{TimerBits: model.WideBits}, Budgets{TimerBits: 2}

// New returns the arena of an instance, which [Arena.Build] then compiles. The encoding must have a variable for each of its bits.
func New(e *gates.Encoding, in *Instance, budgets Budgets) *Arena {
	return &Arena{Encoding: e, Instance: in, budgets: budgets}
}

// Open is [New] in a manager of its own, with the usual order and budgets.
func Open(ctx context.Context, in *Instance, config bdd.Config) *Arena {
	return New(gates.NewEncoding(ctx, in.Circuit, in.FirstOrder(false), config), in, Usual)
}

// Build compiles the instance.
func (a *Arena) Build() { a.CompileRules(a.splitRules()) }

// splitRules sets the functions and the live bits, and returns the other constraints by layer.
func (a *Arena) splitRules() [][]circuit.Lit {
	functions, constraints := a.Instance.Original.Functions()
	for _, r := range a.Instance.Memory {
		functions[r.Next] = r.Update
	}
	a.Functions = functions
	a.FindLive(constraints)
	return constraints
}

// CompileRules compiles the instance, with the arena's functions and these constraints, by layer, as its round.
func (a *Arena) CompileRules(constraints [][]circuit.Lit) {
	in, functions := a.Instance, a.Functions
	var memory []circuit.Lit
	for _, r := range in.Memory {
		memory = append(memory, r.Current)
	}
	var b gates.Batch
	b.Add(&a.Valid, in.Valid)
	b.Add(&a.Goal, in.Spec.Goal)
	b.Add(&a.Trap, in.Spec.Trap)
	b.Add(&a.Declared, in.DAG)
	a.Colours = b.AddAll(in.Spec.Colours)
	a.Start, a.Round = make([]Layer, len(in.Start)), make([]Layer, len(in.Round))
	var starts, rounds [][]bdd.BDD
	for i, l := range in.Round {
		b.Add(&a.Round[i].Forall, l.Player1Owns.NotIf(in.Spec.Player == game.Player1))
		a.Round[i].Choices = a.VarsOf(a.free(l.Choices))
		rounds = append(rounds, b.AddAll(constraints[i]))
	}
	for i, l := range in.Start {
		b.Add(&a.Start[i].Forall, circuit.Constant(in.StartOwner(l, in.Spec) != in.Spec.Player))
		a.Start[i].Choices = a.VarsOf(l.Choices)
		starts = append(starts, b.AddAll(in.Circuit.Conjuncts(l.Constraint)))
	}
	var next []circuit.Lit
	for _, bit := range a.Live {
		next = append(next, bit.Next)
	}
	a.Next = b.AddAll(next)
	b.Compile(a.Encoding, functions)

	for i := range a.Round {
		a.Partition(&a.Round[i], rounds[i])
	}
	for i := range a.Start {
		a.Partition(&a.Start[i], starts[i])
	}
	a.Goal, a.Trap, a.Declared = a.And(a.Goal, a.Valid), a.And(a.Trap, a.Valid), a.And(a.Declared, a.Valid)
	a.findTimers()
	a.stageFunctions()
	a.Reset = a.NewSubstitution(a.VarsOf(memory), slices.Repeat([]bdd.BDD{a.False()}, len(memory)))
}

// Current returns the variables of the live bits.
func (a *Arena) Current() []bdd.Var {
	vars := make([]bdd.Var, len(a.Live))
	for i, bit := range a.Live {
		vars[i] = a.Vars[bit.Current]
	}
	return vars
}

// WinsStart reports whether ∃ can force the first state into x.
func (a *Arena) WinsStart(x bdd.BDD) bool { return a.Force(a.Start, a.Compose(x, a.Reset)).IsTrue() }

// CountStates counts the original model's states in x, with every monitor at its start.
func (a *Arena) CountStates(x bdd.BDD) *big.Int {
	current, _ := a.Instance.Original.StateBits()
	for _, b := range a.Instance.bounds {
		x = a.And(x, a.Compile([]circuit.Lit{b.holds}, nil)[0])
	}
	monitors, _ := a.Instance.Original.MonitorBits()
	return a.Manager.Count(a.And(a.Compose(x, a.Reset), a.Point(a.VarsOf(monitors), nil)), a.VarsOf(current))
}

func (a *Arena) Bottom() bdd.BDD            { return a.False() }
func (a *Arena) Top() bdd.BDD               { return a.Valid }
func (a *Arena) Join(x, y bdd.BDD) bdd.BDD  { return a.Or(x, y) }
func (a *Arena) Meet(x, y bdd.BDD) bdd.BDD  { return a.And(x, y) }
func (a *Arena) Minus(x, y bdd.BDD) bdd.BDD { return a.Diff(x, y) }
func (a *Arena) Equal(x, y bdd.BDD) bool    { return x.Equal(y) }
func (a *Arena) IsEmpty(x bdd.BDD) bool     { return x.IsFalse() }
func (a *Arena) Count(x bdd.BDD) *big.Int   { return a.Manager.Count(x, a.Current()) }

// Shrink leaves only the given states in the arena. No play may leave them before it ends.
// A positional strategy plays as if the latched priority were none, so for its sake a state stays with every priority.
func (a *Arena) Shrink(states bdd.BDD) {
	if a.Instance.Positional && a.Strategies {
		states = a.Exists(states, a.Cube(a.MemoryVars()))
	}
	a.Valid, a.Goal, a.Trap, a.Declared = a.And(a.Valid, states), a.And(a.Goal, states), a.And(a.Trap, states), a.And(a.Declared, states)
	a.Forget()
}

// MemoryVars returns the current variables of the bits that the instance has added to the model's.
func (a *Arena) MemoryVars() (vars []bdd.Var) {
	for _, r := range a.Instance.Memory {
		vars = append(vars, a.Vars[r.Current])
	}
	return vars
}
