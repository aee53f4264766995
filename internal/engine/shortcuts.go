package engine

import (
	"github.com/lariat-solver/lariat/internal/engine/method"
	"github.com/lariat-solver/lariat/internal/engine/solve"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/abstraction"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/arena"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/board"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/components"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/dag"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/extract"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/general"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/reach"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/stride"
	"github.com/lariat-solver/lariat/internal/engine/unbounded"
)

// Shortcut saves a method work. It is tried under a budget, and proved before its result is used.
type Shortcut struct {
	Technique
	// Of is the method that tries it.
	Of solve.Name
	// Begin is set for those that the loop of [general.Solver] runs. For any other, the method asks Request.Allows and tells Progress.Use.
	Begin func(*general.Solver) *general.Attempt
}

// Shortcuts lists the shortcuts. Those of the loop are begun, and tried, in this order.
func Shortcuts() []Shortcut {
	timers := []method.Budgets{arena.AtOnce, stride.AtOnce()}
	strategies := []method.Budgets{extract.AtOnce()}
	by := func(way components.Way) []method.Budgets { return []method.Budgets{components.AtOnce(way)} }
	events := by(components.Backward)
	return []Shortcut{
		{Technique{stride.Name, "guesses how an attractor goes on along a wide timer, and proves it by a rank", timers}, general.Name, general.Strides},
		{Technique{stride.OrbitName, "keeps only the values that free-running clocks show together", timers}, general.Name, general.Orbit},
		{Technique{dag.Name, "crosses a part of the arena that has no cycle in few products", []method.Budgets{dag.AtOnce()}}, general.Name, general.DAG},
		{Technique{general.CountersName, "makes numbers of Boolean variables that count together", []method.Budgets{general.AtOnce}}, general.Name, general.Counters},
		{Technique{reach.Name, "keeps only the states that plays reach", []method.Budgets{reach.AtOnce()}}, general.Name, general.Reachable},
		{Technique{FrozenName, "solves for a whole range of --param at once, with the parameter as a variable", nil}, general.Name, nil},
		{Technique{extract.MergeName, "makes one move of an attractor in which no play can stay", strategies}, general.Name, nil},
		{Technique{extract.FollowName, "gives a strategy moves only for the states that its plays visit", strategies}, general.Name, nil},
		{Technique{abstraction.HavenName, "looks for one latch that the controller can keep at a value without errors", nil}, abstraction.Name, nil},
		{Technique{board.HorizonName, "decides the start from the first plies", []method.Budgets{board.AtOnce()}}, board.Name, nil},
		{Technique{unbounded.RefinementName, "tries wider ends, more terms, remainders and shorter periods where neither player is proved to win", nil}, unbounded.Name, nil},
		{Technique{components.ChainingName, "passes on what one event adds before the next is played", events}, components.Name, nil},
		{Technique{components.SaturationName, "closes the lower parts of a set's BDD under their events first", events}, components.Name, nil},
		{Technique{components.InvariantsName, "keeps to the states in which the sums that no event changes have their first values", events}, components.Name, nil},
		{Technique{components.ForwardName, "finds the reachable states by events, and solves only those", by(components.Forward)}, components.Name, nil},
		{Technique{components.NearStartName, "looks for a win among the states in which few variables have unusual values", by(components.NearStart)}, components.Name, nil},
		{Technique{components.GoalByGoalName, "seeks the way to each of several goals only from the goal before it", events}, components.Name, nil},
	}
}

// ArenaShortcuts returns those that the loop of [general.Solver] runs.
func ArenaShortcuts() (shortcuts []general.Shortcut) {
	for _, s := range Shortcuts() {
		if s.Begin != nil {
			shortcuts = append(shortcuts, general.Shortcut{Name: s.Name, Begin: s.Begin})
		}
	}
	return shortcuts
}
