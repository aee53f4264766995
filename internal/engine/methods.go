package engine

import (
	"context"

	"github.com/lariat-solver/lariat/internal/engine/explicit"
	"github.com/lariat-solver/lariat/internal/engine/method"
	"github.com/lariat-solver/lariat/internal/engine/parts"
	"github.com/lariat-solver/lariat/internal/engine/solve"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/abstraction"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/board"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/components"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/fastest"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/general"
	"github.com/lariat-solver/lariat/internal/engine/unbounded"
)

// Method is a way to the answer.
type Method struct {
	Technique
	// Suits returns how the method takes part, or nil if it does not. It runs before any method starts, so it
	// should be cheap: Entry.Run can still withdraw. It is nil for an algorithm, which other methods run, and for those of [Fastest].
	Suits func(context.Context, method.Problem) *method.Entry
	// Backup marks a method that guards against the bad guesses of the others. It gets the game as it is written.
	Backup bool
	// Integers marks a method that knows of unbounded integers. No other method, and no pass, is given a game with them.
	Integers bool
}

// Methods lists the methods, for one solve. If none answers, the limit that the first has reached is reported.
func Methods() []Method {
	forms := new(general.Race)
	return []Method{
		{
			Technique: Technique{Name: general.Name, About: "runs one of the next three algorithms on BDDs of all states, and answers in its name"},
			Suits:     general.Method{Name: general.Name, Shortcuts: ArenaShortcuts(), Race: forms}.Suits,
		},
		{Technique: Technique{Name: solve.Name(solve.Fixpoint), About: "iterates the nested fixpoint"}},
		{Technique: Technique{Name: solve.Name(solve.Zielonka), About: "follows Zielonka's recursion, and gives strategies"}},
		{Technique: Technique{Name: solve.Name(solve.Universal), About: "evaluates the fixpoint along universal trees; only on request"}},
		{
			Technique: Technique{Name: general.OtherFormName, About: "is the arena with functions as relations, or relations as functions; it leads if it is measured to be faster"},
			Suits:     general.Method{Name: general.OtherFormName, Shortcuts: ArenaShortcuts(), Race: forms}.Suits,
		},
		{
			Technique: Technique{Name: abstraction.Name, About: "solves the safety game of a circuit with most latches hidden"},
			Suits:     abstraction.Suits,
		},
		{
			Technique: Technique{Name: parts.Name, About: "solves the many conjuncts of a formula one by one, if they share no output"},
			Suits:     parts.Suits,
		},
		{
			Technique: Technique{Name: board.Name, About: "solves a game that uses something up, ply by ply", AtOnce: []method.Budgets{board.AtOnce()}},
			Suits:     board.Suits,
		},
		{
			Technique: Technique{Name: components.Name, About: "solves a game of many components by its events, or in small sets near the start", AtOnce: []method.Budgets{components.AtOnce("")}},
			Suits:     components.Suits,
		},
		{
			Technique: Technique{Name: general.SecondOrderName, About: "is the arena in a second variable order"},
			Suits:     general.Method{Name: general.SecondOrderName, Shortcuts: ArenaShortcuts()}.Suits, Backup: true,
		},
		{
			Technique: Technique{Name: solve.ExplicitMethod, About: "lists the states, and solves their graph"},
			Suits:     explicit.Suits, Backup: true,
		},
		{
			Technique: Technique{Name: unbounded.Name, About: "proves a winner over unbounded integers in a finite game that is no easier for it"},
			Suits:     unbounded.Suits, Backup: true, Integers: true,
		},
		{
			Technique: Technique{Name: unbounded.WideName, About: "treats wide ranges as integers", AtOnce: []method.Budgets{unbounded.AtOnce()}},
			Suits:     unbounded.SuitsWide, Backup: true,
		},
		{
			Technique: Technique{Name: unbounded.ClocksName, About: "measures the time of several clocks in periods of their constants' common divisor", AtOnce: []method.Budgets{unbounded.AtOnce()}},
			Suits:     unbounded.SuitsClocks, Backup: true, Integers: true,
		},
		{Technique: Technique{Name: fastest.LayersName, About: "counts the rounds to a target by the layers of its attractor; only for the fastest win"}},
		{Technique: Technique{Name: fastest.CountdownName, About: "counts them across long timers, by strides beside a countdown"}},
		{Technique: Technique{Name: solve.Name(solve.Tangle), About: "learns tangles, on the graph of a parity game"}},
	}
}
