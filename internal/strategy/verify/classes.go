package verify

import (
	"context"
	"errors"
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/game/circuit"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify/acceptance"
	"github.com/lariat-solver/lariat/internal/strategy/verify/classes"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// Timers of classedBits are replaced by their classes, if there are fewestClassed of them, and that saves leastSaving bits.
const classedBits, fewestClassed, leastSaving = 5, 2, 8

// checkByClasses returns if the strategy wins the game in which some timers are known only by their classes.
// It can only confirm, and else withdraws.
func (w *wiring) checkByClasses(ctx context.Context, timers []model.VariableID, leastSaving int, config bdd.Config) {
	played := classes.Played{
		Model: w.model, Strategy: w.strategy, Circuit: w.circuit, Timers: timers, LeastSaving: leastSaving,
		Goal: w.goal, Trap: w.trap, Winning: acceptance.Negation(w.losing),
	}
	leavesOpen := func(l *layer) bool { return l.mine != circuit.False && len(l.open) > 0 }
	if slices.ContainsFunc(slices.Concat(w.start, w.round), leavesOpen) {
		limit.Abort(turns.ErrUnsuited)
	}
	for i, l := range w.start {
		played.Start = append(played.Start, w.asPlayed(l, i, true))
	}
	for i, l := range w.round {
		played.Round = append(played.Round, w.asPlayed(l, i, false))
		for _, bit := range w.model.Round[i].Choices {
			if value, defined := w.definitions[bit]; defined {
				played.Round[i].Equations = append(played.Round[i].Equations, classes.Equation{Choice: bit, Holds: w.circuit.Iff(bit, value)})
			}
		}
	}
	played.Round = append(played.Round, w.asPlayed(&layer{mine: circuit.True}, len(w.round), false)) // which updates the memory
	m, s := classes.Reduce(ctx, played, config)
	turns.Claim(ctx, turns.Favourite)
	if err := check(ctx, m, s, config, reasonOnly, noSplitting()); errors.As(err, new(*Rejection)) {
		limit.Abort(turns.ErrUnsuited)
	} else if err != nil {
		limit.Abort(err)
	}
}

// asPlayed returns a layer without its definitions.
func (w *wiring) asPlayed(l *layer, index int, atStart bool) classes.Layer {
	c := w.circuit
	played := classes.Layer{Mine: l.mine, Legal: c.All(l.rules...)}
	for i, bit := range l.given {
		played.Equations = append(played.Equations, classes.Equation{Choice: bit, Holds: c.Implies(l.mine, c.Iff(bit, l.moves[i]))})
	}
	for _, gap := range w.strategy.Gaps {
		if gap.Start == atStart && gap.Layer == index {
			played.Gap = c.Or(played.Gap, gap.When)
		}
	}
	return played
}
