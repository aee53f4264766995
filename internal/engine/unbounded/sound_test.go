package unbounded_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/lariat-solver/lariat/bdd"
	_ "github.com/lariat-solver/lariat/encode"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/engine"
	"github.com/lariat-solver/lariat/internal/engine/solve"
	"github.com/lariat-solver/lariat/internal/engine/unbounded"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/input/codec"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// seeds returns the games to try: a few, or LARIAT_INTEGER_GAMES of them from LARIAT_INTEGER_SEED on.
func seeds(few int) (list []uint64) {
	count, err := strconv.Atoi(os.Getenv("LARIAT_INTEGER_GAMES"))
	if err != nil {
		count = few
	}
	first, _ := strconv.ParseUint(os.Getenv("LARIAT_INTEGER_SEED"), 10, 64)
	for i := range uint64(count) {
		list = append(list, first+i)
	}
	return list
}

func read(t *testing.T, text string) (*codec.Input, *model.Model) {
	t.Helper()
	in, err := codec.Known().Read(t.Context(), "game", strings.NewReader(text), codec.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	m, _ := in.AnyModel(t.Context())
	if err := engine.Validate(t.Context(), m, bdd.Config{}); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return in, m
}

// briefly runs some work within a budget, and reports whether it came to an answer.
func briefly(t *testing.T, work func(context.Context) error) (bool, error) {
	t.Helper()
	_, err := turns.Within(t.Context(), 1<<20, work)
	if errors.Is(err, turns.ErrSpent) || limit.Reached(err) {
		return false, nil
	}
	return true, err
}

func decide(t *testing.T, m *model.Model, spec int, request solve.Request, text string) (result engine.Result, decided bool) {
	t.Helper()
	decided, err := briefly(t, func(ctx context.Context) (err error) {
		result, err = engine.Solve(ctx, m, spec, request, engine.Options{})
		return err
	})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return result, decided
}

func write(t *testing.T, in *codec.Input, m *model.Model, s *model.Strategy, extension string) string {
	t.Helper()
	var file bytes.Buffer
	form, err := in.Form(extension)
	if err == nil {
		err = in.WriteStrategy(t.Context(), &file, form, codec.Witness{Model: m, Strategy: s})
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// judge verifies a strategy's file.
func judge(t *testing.T, in *codec.Input, file string) (decided bool, rejection error) {
	t.Helper()
	claim, err := in.ReadStrategy(t.Context(), "strategy", strings.NewReader(file))
	if err != nil {
		t.Fatalf("%v\n%s", err, file)
	}
	return briefly(t, func(ctx context.Context) error { return verify.Claim(ctx, claim, bdd.Config{}) })
}

// The explicit engine lists the states of the game over a range, and shares nothing with the method for integers.
func TestIntegersInARangeGetItsVerdict(t *testing.T) {
	t.Parallel()
	games, unknown := seeds(40), 0
	for _, seed := range games {
		g := newRandomGame(seed, true)
		_, m := read(t, g.over("integer"))
		got, decided := decide(t, m, 0, solve.Request{}, g.text)
		if !decided {
			unknown++
			continue
		}
		_, finite := read(t, g.over(fmt.Sprintf("-%d..%[1]d", g.bound)))
		options := engine.Options{Only: solve.ExplicitMethod}
		if g.bound > 6 {
			options.Only = ""
		}
		if want, err := engine.Solve(t.Context(), finite, 0, solve.Request{}, options); err != nil || got.Realizable != want.Realizable {
			t.Errorf("seed %d: got %v, want %v (%v)\n%s", seed, got.Realizable, want.Realizable, err, g.text)
		}
	}
	if t.Logf("%d of %d games are not decided", unknown, len(games)); unknown*10 > len(games) {
		t.Error("that is more than a tenth")
	}
}

func TestOnlyOneSideWinsAndItsStrategyHolds(t *testing.T) {
	t.Parallel()
	games, decided, verified, rejected := seeds(25), 0, 0, 0
	for _, seed := range games {
		g := newRandomGame(seed, false)
		in, m := read(t, g.over("integer"))
		got, ok := decide(t, m, 0, solve.Request{Strategy: true}, g.text)
		if !ok {
			continue
		}
		decided++
		winner := got.Strategy.Player
		if other, ok := decide(t, unbounded.FiniteGame(t.Context(), m, 0, winner.Opponent(), int(seed%7)), 0, solve.Request{}, g.text); ok && other.Realizable {
			t.Errorf("seed %d: both players win\n%s", seed, g.text)
		}
		file := write(t, in, m, got.Strategy, "smv")
		if ok, rejection := judge(t, in, file); rejection != nil {
			t.Errorf("seed %d: %v\n%s", seed, rejection, g.text)
		} else if ok {
			verified++
		}
		// The same moves must not pass for a specification that their player loses.
		if g.arena && m.Specs[0].Player != m.Specs[1].Player { // the other player picks the start
			continue
		}
		if second, ok := decide(t, m, 1, solve.Request{}, g.text); ok && second.Realizable != (m.Specs[1].Player == winner) {
			ok, rejection := judge(t, in, strings.Replace(file, "specification := 1", "specification := 2", 1))
			if ok && rejection == nil {
				t.Errorf("seed %d: a losing strategy is verified\n%s", seed, g.text)
			} else if ok {
				rejected++
			}
		}
	}
	t.Logf("of %d games, %d are decided and %d strategies verified; %d losing ones are rejected", len(games), decided, verified, rejected)
	if decided*3 < len(games)*2 || verified*4 < decided*3 || rejected == 0 {
		t.Error("that is too few")
	}
}

// The referee in testdata knows the rules as Python expressions.
func TestControllersSurviveHugeInputs(t *testing.T) {
	t.Parallel()
	python, err := exec.LookPath("python3")
	if err != nil {
		t.Skip("python3 is not installed")
	}
	dir, played := t.TempDir(), 0
	for _, seed := range seeds(25) {
		g := newRandomGame(seed+1<<32, false)
		if g.arena {
			continue
		}
		in, m := read(t, g.over("integer"))
		got, ok := decide(t, m, 0, solve.Request{Strategy: true}, g.text)
		if !ok {
			continue
		}
		trap := "False"
		if got.Realizable && g.trap.python != "" {
			trap = g.trap.python
		}
		rules := fmt.Sprintf("\nPLAYER = %d\nFIRST = [%q, %q]\nRULES = [%q, %q]\nTRAP = %q\n",
			got.Strategy.Player-game.Player1, g.first[0].python, g.first[1].python, g.rules[0].python, g.rules[1].python, trap)
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint("seed", seed, ".py")), []byte(write(t, in, m, got.Strategy, "py")+rules), 0o600); err != nil {
			t.Fatal(err)
		}
		played++
	}
	output, err := exec.CommandContext(t.Context(), python, "testdata/referee.py", dir).CombinedOutput()
	if t.Logf("%d controllers: %s", played, output); err != nil || played == 0 {
		t.Error(err)
	}
}
