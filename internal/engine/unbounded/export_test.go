package unbounded

import (
	"context"
	"slices"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/engine/method"
	"github.com/lariat-solver/lariat/internal/game/model"
)

// FiniteGame returns the game of one attempt.
func FiniteGame(ctx context.Context, m *model.Model, spec int, prover game.Player, rung int) *model.Model {
	return newAttempt(ctx, m, spec, prover, ladder[rung], bdd.Config{}).finite
}

// SolveByClocks makes the attempts of one rung for clocks, with the ranges of four bits as integers.
func SolveByClocks(ctx context.Context, p method.Problem, rung int) (method.Result, error) {
	return solveAsIntegers(ctx, p, 4, func(ctx context.Context, p method.Problem) (method.Result, error) {
		return newSearch(p, ClocksName, slices.Concat(orderLadder, periodLadder)[rung:rung+1]).run(ctx)
	})
}
