package unbounded_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/diag"
	"github.com/lariat-solver/lariat/internal/engine"
	"github.com/lariat-solver/lariat/internal/engine/solve"
	"github.com/lariat-solver/lariat/internal/engine/unbounded"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// Each of these needs more than the first attempt.
func TestRefinements(t *testing.T) {
	t.Parallel()
	const players = "GAME PLAYER_1 VAR a : boolean; u : integer; PLAYER_2 VAR x : integer; y : integer; "
	for name, c := range map[string]struct {
		text string
		want bool
	}{
		"remainders":       {"INIT x = 0 TRANS next(x) in {x - 3, x + 3} REACHTARGET PLAYER_2 x = 1000", false},
		"first remainders": {"INIT x mod 4 = 1 & x < 100 TRANS next(x) = x + (a ? 3 : 1) + y INVAR y = (a ? 1 : 3) AVOIDTARGET PLAYER_2 x = 1000", true},
		"copying":          {"BUCHIGAME PLAYER_2 (x = u + 5)", true},
		"compared":         {"INIT x = -7 & y = 0 TRANS next(x) = x & (next(x) = 0 | next(y) = 0) REACHTARGET PLAYER_2 y = 1", false},
		"wider ends":       {"ASSIGN init(x) := 0; init(y) := 0; next(x) := x + 1; next(y) := y + 2; REACHTARGET PLAYER_2 x = 40 & y > 79", true},
		"invariants":       {"ASSIGN init(x) := 0; init(y) := 0; next(x) := x + (a ? 1 : -1); next(y) := y + (a ? 1 : -1); AVOIDTARGET PLAYER_2 x = 0 & y != 0", true},
	} {
		_, m := read(t, players+c.text)
		got, err := engine.Solve(t.Context(), m, 0, solve.Request{}, engine.Options{})
		if err != nil || got.Realizable != c.want || got.DecidedBy != unbounded.Name || !slices.Contains(got.Used, unbounded.RefinementName) {
			t.Errorf("%s: got %+v, %v", name, got.Outcome, err)
		}
		if _, err := engine.Solve(t.Context(), m, 0, solve.Request{Without: []solve.Name{unbounded.RefinementName}}, engine.Options{}); !limit.Reached(err) {
			t.Errorf("%s without refinement: got %v", name, err)
		}
	}
}

// Each of these has a plain proof, which takes one kind of term or choice.
func TestPlainProofs(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		text string
		want bool
	}{
		"a gain beside an input": {`GAME PLAYER_1 VAR demand : integer; INVAR demand >= 0 & demand <= 50
			PLAYER_2 VAR stock : integer; order : integer; transit : integer; INIT stock = 100 & transit = 0 & order = 0 INVAR order >= 0 & order <= 60
			ASSIGN next(transit) := next(order); next(stock) := stock + transit - next(demand); AVOIDTARGET PLAYER_2 stock < 0 | stock > 300`, true},
		"the opponent's step as a distance": {`GAME PLAYER_1 VAR rival : integer; INIT rival = 0 TRANS next(rival) >= rival
			PLAYER_2 VAR bid : integer; INIT bid = 0 TRANS next(bid) >= bid & next(bid) <= bid + 10 BUCHIGAME PLAYER_2 (bid > rival)`, false},
		"a difference with the other's constants": {`GAME PLAYER_1 VAR task : integer; INVAR task >= 1 & task <= 500
			PLAYER_2 VAR charge : integer; left : integer; works : boolean; INIT charge = 0 & left = 0 & !works TRANS works -> next(works) = (left > 0)
			ASSIGN next(left) := works ? max(left - 1, 0) : next(works) ? next(task) : 0; next(charge) := works ? charge - 1 : charge + 1;
			LTLGAME PLAYER_2 G charge >= 0 & G F works`, true},
		"an invariant from the start": {`GAME PLAYER_1 VAR n : integer; left : boolean; INIT n >= 0 TRANS next(n) = n
			PLAYER_2 VAR pool : integer; a : integer; b : integer; INIT pool = n & a = 0 & b = 0
			ASSIGN next(pool) := pool - 1; next(a) := left ? a + 1 : a; next(b) := left ? b : b + 1; AVOIDTARGET PLAYER_2 pool = 0 & a + b != n`, true},
		"long setbacks": {`GAME PLAYER_1 VAR up : boolean; ASSIGN next(up) := !up;
			PLAYER_2 VAR e : integer; ASSIGN next(e) := up ? e + 45 : e - 40; BUCHIGAME PLAYER_2 (e > 100000)`, true},
		"aiming at another variable": {`ARENA VAR x : integer; y : integer; mine : boolean; OWNER mine INIT x >= 0 & y >= 0 & x != y & mine
			TRANS next(mine) = !mine & (next(x) >= 0 & next(x) < x & next(y) = y | next(y) >= 0 & next(y) < y & next(x) = x)
			REACHTARGET PLAYER_1 x = 0 & y = 0 & !mine`, true},
		"a bound that depends on the state": {`GAME PLAYER_1 VAR far : boolean; TRANS next(far) = far
			PLAYER_2 VAR x : integer; ASSIGN init(x) := 0; next(x) := x + 1; REACHTARGET PLAYER_2 x = (far ? 4000000000 : 7000)`, true},
	} {
		_, m := read(t, c.text)
		spent, err := turns.Within(t.Context(), 1<<25, func(ctx context.Context) error {
			got, err := engine.Solve(ctx, m, 0, solve.Request{}, engine.Options{})
			if err == nil && got.Realizable != c.want {
				return errors.New("the verdict is wrong")
			}
			return err
		})
		if err != nil {
			t.Errorf("%s: %v, after %v", name, err, spent)
		}
	}
}

// Each number is copied into the next with an offset, round a ring, and so are the constants that it meets.
func TestCopiesDoNotMultiplyTheCells(t *testing.T) {
	t.Parallel()
	text := "GAME PLAYER_1 VAR a : 0..2; PLAYER_2 VAR x : array 0..7 of integer;"
	for i := range 8 {
		text += fmt.Sprintf(" ASSIGN next(x[%d]) := case a = 0 : x[%d] + %d; a = 1 : x[%d] - %d; TRUE : x[%[1]d]; esac;", i, (i+1)%8, 1000<<(3*i), (i+3)%8, 777<<(3*i))
	}
	_, m := read(t, text+" AVOIDTARGET PLAYER_2 x[0] = 5")
	for _, v := range unbounded.FiniteGame(t.Context(), m, 0, game.Player2, 0).Variables {
		if len(v.Bits) > 10 {
			t.Errorf("%s has %d bits", v.Name, len(v.Bits))
		}
	}
}

// Player 1 is stuck, as -2 * x is never 1. The verifier still reads the rest of its rule.
func TestARuleThatNeverHoldsIsVerified(t *testing.T) {
	t.Parallel()
	text := `GAME PLAYER_1 VAR x : integer; TRANS next(x) / 2 >= max(x, 2) & -2 * x = 1
		PLAYER_2 VAR b : boolean; BUCHIGAME PLAYER_2 (b & !b)`
	in, m := read(t, text)
	got, _ := decide(t, m, 0, solve.Request{Strategy: true}, text)
	if decided, rejection := judge(t, in, write(t, in, m, got.Strategy, "smv")); !got.Realizable || !decided || rejection != nil {
		t.Errorf("got %v, and from the verifier %v, %v", got.Realizable, decided, rejection)
	}
}

// The rule for y relates it to x, but that is no way for PLAYER_2 to pick an x that does not exist.
func TestTheProverInAnArenaHasOnlyRealMoves(t *testing.T) {
	t.Parallel()
	_, m := read(t, `ARENA VAR x : integer; y : integer; INIT x = 3 & y = 0 OWNER y = 1
		INVAR x >= -3 & x <= 3 & y >= -3 & y <= 3 TRANS next(x) >= x & next(x) <= y & next(y) != max(next(x), 1)
		REACHTARGET PLAYER_2 x = -20`)
	for rung := range 3 {
		if got, err := engine.Solve(t.Context(), unbounded.FiniteGame(t.Context(), m, 0, game.Player2, rung), 0, solve.Request{}, engine.Options{}); err != nil || got.Realizable {
			t.Errorf("rung %d: a player who is stuck at once wins, or %v", rung, err)
		}
	}
}

func TestWideRangesAsIntegers(t *testing.T) {
	t.Parallel()
	decided := 0
	for _, seed := range seeds(15) {
		g := newRandomGame(seed, true)
		_, m := read(t, g.over("-300..300"))
		var got engine.Result
		ok, err := briefly(t, func(ctx context.Context) (err error) {
			got, err = engine.Solve(ctx, m, 0, solve.Request{Strategy: true}, engine.Options{Only: unbounded.WideName, Budgets: engine.AtOnce(unbounded.WideName)})
			return err
		})
		if !ok || errors.Is(err, diag.ErrRefused) {
			continue
		}
		if err == nil {
			err = verify.Check(t.Context(), m, got.Strategy, bdd.Config{})
		}
		if decided++; err != nil || got.Realizable != (got.Strategy.Player == m.Specs[0].Player) {
			t.Errorf("seed %d: %v\n%s", seed, err, g.text)
		}
	}
	if decided < 5 {
		t.Errorf("only %d games are decided", decided)
	}
}

func TestCAndGoReportAnOverflow(t *testing.T) {
	t.Parallel()
	in, m := read(t, `GAME PLAYER_1 VAR u : integer; mood : {calm, wild}; INVAR u != 13
		PLAYER_2 VAR sum : integer; half : integer; level : {1, 5, 9};
		ASSIGN init(sum) := 0; next(sum) := sum - 2 * next(u); half := sum / 4;
		TRANS next(level) = (next(mood) = wild ? 9 : 5) AVOIDDEADLOCK PLAYER_2`)
	got, _ := decide(t, m, 0, solve.Request{Strategy: true}, "")
	const inputs = "0, 3, 13, 4611686018427387904, -4611686018427387000, -1000, 1"
	const want = "0 0\n-6 -1 9\nrule\noverflow\n9223372036854773994 2305843009213693498 9\noverflow\n9223372036854773992 2305843009213693498 9\n"
	for _, language := range []struct{ extension, tool, run, main string }{
		{"c", "cc", "cc -std=c99 -Wall -Wextra -Werror -o main main.c && ./main", `#include <stdio.h>
			#include "controller/controller.c"
			int main(void) { controller c; controller_outputs out; controller_init(&c); const int64_t us[] = {%s};
			for (int i = 0; i < 7; i++) { controller_inputs in = {.u = us[i], .mood = controller_mood_wild}; controller_status s = controller_step(&c, &in, &out);
				if (s) puts(s == CONTROLLER_OVERFLOW ? "overflow" : "rule");
				else printf(i ? "%%lld %%lld %%d\n" : "%%lld %%lld\n", (long long)out.sum, (long long)out.half, (int)out.level); } }`},
		{"go", "go", "go mod init m 2>/dev/null && go run .", `package main
			import ("fmt"; "m/controller")
			func main() { c := controller.New()
			for i, u := range []int64{%s} { switch out, err := c.Step(controller.Inputs{U: u, Mood: controller.MoodWild}); {
				case err == controller.ErrOverflow: fmt.Println("overflow"); case err != nil: fmt.Println("rule")
				case i == 0: fmt.Println(out.Sum, out.Half); default: fmt.Println(out.Sum, out.Half, out.Level) } } }`},
	} {
		if _, err := exec.LookPath(language.tool); err != nil {
			t.Logf("%s is not installed", language.tool)
			continue
		}
		dir := t.TempDir()
		err := errors.Join(
			os.Mkdir(filepath.Join(dir, "controller"), 0o700),
			os.WriteFile(filepath.Join(dir, "controller", "controller."+language.extension), []byte(write(t, in, m, got.Strategy, language.extension)), 0o600),
			os.WriteFile(filepath.Join(dir, "main."+language.extension), fmt.Appendf(nil, language.main, inputs), 0o600))
		command := exec.CommandContext(t.Context(), "sh", "-c", language.run)
		command.Dir = dir
		output, failure := command.CombinedOutput()
		if err = errors.Join(err, failure); err != nil || strings.ReplaceAll(string(output), "\r", "") != want {
			t.Errorf("%s: %v\n%s", language.extension, err, output)
		}
	}
}
