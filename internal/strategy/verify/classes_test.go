package verify_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/lariat-solver/lariat/internal/engine"
	"github.com/lariat-solver/lariat/internal/engine/solve"
	"github.com/lariat-solver/lariat/internal/engine/unbounded"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/input/codec"
	"github.com/lariat-solver/lariat/internal/strategy/verify"
	"github.com/lariat-solver/lariat/internal/support/turns"
	"github.com/lariat-solver/lariat/internal/testkit/smvtest"
)

// strategyByClocks returns the file of a strategy that reads its clocks by stretches, or "" if none is found at once.
func strategyByClocks(t *testing.T, game string) string {
	t.Helper()
	in := smvtest.Input(t, game)
	m, _ := in.Model(t.Context())
	got, err := engine.Solve(t.Context(), m, 0, solve.Request{Strategy: true}, engine.Options{Only: unbounded.ClocksName, Budgets: engine.AtOnce(unbounded.ClocksName)})
	if err != nil {
		return ""
	}
	var file strings.Builder
	form, _ := in.Form("smv")
	if err := in.WriteStrategy(t.Context(), &file, form, codec.Witness{Model: m, Strategy: got.Strategy}); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// Each strategy is also played in games whose constants are a little off.
func TestClassesConfirmOnlyWhatWins(t *testing.T) {
	t.Parallel()
	confirmed, losing := 0, 0
	for seed := range uint64(gamesForClasses) {
		file := strategyByClocks(t, smvtest.Clocks(seed, 0))
		if file == "" {
			continue
		}
		for _, nudge := range []int{0, -1, 1, -5, 5} {
			m, s := smvtest.Strategy(t, smvtest.Clocks(seed, nudge), file)
			var clocks []model.VariableID
			for id, v := range m.Variables {
				if v.Type.Kind == model.Range {
					clocks = append(clocks, model.VariableID(id))
				}
			}
			rejection, err := verify.CheckByRelations(t.Context(), m, s), verify.CheckByClasses(t.Context(), m, s, clocks)
			switch {
			case err == nil && rejection == nil:
				confirmed++
			case !errors.Is(err, turns.ErrUnsuited):
				t.Errorf("seed %d, nudge %d: got %v, want %v", seed, nudge, err, rejection)
			case rejection != nil:
				losing++
			}
		}
	}
	if t.Logf("%d strategies are confirmed, and %d lose", confirmed, losing); confirmed < gamesForClasses || losing == 0 {
		t.Error("that is too few")
	}
}

const gamesForClasses = 12
