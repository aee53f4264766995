package unbounded_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/engine"
	"github.com/lariat-solver/lariat/internal/engine/method"
	"github.com/lariat-solver/lariat/internal/engine/solve"
	"github.com/lariat-solver/lariat/internal/engine/unbounded"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify"
	"github.com/lariat-solver/lariat/internal/support/turns"
	"github.com/lariat-solver/lariat/internal/testkit/smvtest"
)

// byClocks makes both players' attempts of one rung, and reports whether one of them wins.
func byClocks(t *testing.T, m *model.Model, rung int, strategy bool) (got engine.Result, decided bool) {
	t.Helper()
	p := method.Problem{Model: m, Request: solve.Request{Strategy: strategy}}
	p.Progress = solve.NewProgress(new(limit.Meter), nil)
	p.Solve = func(ctx context.Context, p method.Problem) (method.Result, error) {
		return engine.Solve(ctx, p.Model, p.Spec, p.Request, p.Options)
	}
	_, err := turns.Within(t.Context(), 1<<21, func(ctx context.Context) (err error) {
		got, err = unbounded.SolveByClocks(ctx, p, rung)
		return err
	})
	if err != nil && !errors.Is(err, turns.ErrUnsuited) && !errors.Is(err, turns.ErrSpent) {
		t.Fatal(err)
	}
	return got, err == nil
}

// The explicit engine lists the states. Each strategy is checked with the region that it claims, which says what the periods promise.
func TestCoarseClocksGetTheVerdictOfTheListedGame(t *testing.T) {
	t.Parallel()
	games, decided, byCounting := seeds(20), 0, 0
	for _, seed := range games {
		text := smvtest.Clocks(seed, 0)
		in, m := read(t, text)
		want, err := engine.Solve(t.Context(), m, 0, solve.Request{}, engine.Options{Only: solve.ExplicitMethod})
		if err != nil {
			t.Fatal(err)
		}
		byOrder, some := false, false
		for rung := range 3 {
			got, ok := byClocks(t, m, rung, true)
			if !ok {
				continue
			}
			if err = verify.Check(t.Context(), m, got.Strategy, bdd.Config{}); err == nil && int(seed)%3 == rung {
				_, err = judge(t, in, write(t, in, m, got.Strategy, "smv"))
			}
			if err != nil || got.Realizable != want.Realizable {
				t.Errorf("seed %d, rung %d: got %v, want %v; %v\n%s", seed, rung, got.Realizable, want.Realizable, err, text)
			}
			byOrder, some = byOrder || rung == 0, true
		}
		if some {
			decided++
		}
		if some && !byOrder {
			byCounting++
		}
	}
	if t.Logf("of %d games, %d are decided, %d of them only by periods of some length", len(games), decided, byCounting); 3*decided < 2*len(games) || byCounting == 0 {
		t.Error("that is too few")
	}
}

// Dividing the constants by 100 would change the verdict, but in the last game, whose step is divided too.
func TestADivisorNeverChangesTheWinner(t *testing.T) {
	t.Parallel()
	const clock = "GAME PLAYER_1 VAR a : boolean; PLAYER_2 VAR x : 0..300; n : 0..7; INIT x = 0 & n = 0 ASSIGN next(x) := min(x + %d, 300); next(n) := min(n + 1, 7); "
	for text, want := range map[string]bool{
		fmt.Sprintf(clock, 1) + "REACHTARGET PLAYER_2 x > 100 & x < 200":   true,
		fmt.Sprintf(clock, 1) + "REACHTARGET PLAYER_2 n = 7 & x < 100":     true,
		fmt.Sprintf(clock, 1) + "AVOIDTARGET PLAYER_2 n = 7 & x < 100":     false,
		fmt.Sprintf(clock, 100) + "REACHTARGET PLAYER_2 x > 100 & x < 200": false,
	} {
		_, m := read(t, text)
		for rung := range 5 {
			if got, ok := byClocks(t, m, rung, false); ok && got.Realizable != want {
				t.Errorf("rung %d: got %v for %s", rung, got.Realizable, text)
			}
		}
	}
}

func TestTimeNeedNotPass(t *testing.T) {
	t.Parallel()
	_, m := read(t, `GAME PLAYER_1 VAR holds : boolean; PLAYER_2 VAR x : 0..300; INIT x = 0
		ASSIGN next(x) := holds ? x : min(x + 1, 300); REACHTARGET PLAYER_2 x = 300`)
	for rung := range 3 {
		if got, ok := byClocks(t, m, rung, false); !ok || got.Realizable {
			t.Errorf("rung %d: got %v, %v", rung, got.Realizable, ok)
		}
	}
}

// server has three clients who each wait at most so many units, and a service that takes up to three.
func server(deadline int, unit string, step int) string {
	text := `MODULE client(ask, served) VAR waits : boolean; w : 0..LIMIT; INIT !waits & w = 0
		ASSIGN next(waits) := waits ? !served : next(ask); next(w) := waits & next(waits) ? min(w + STEP, LIMIT) : 0;
		GAME PLAYER_1 VAR ask : array 1..3 of boolean; quick : boolean;
		PLAYER_2 VAR who : 0..3; x : 0..3UNIT; c1 : client(ask[1], ends & who = 1); c2 : client(ask[2], ends & who = 2); c3 : client(ask[3], ends & who = 3);
		INIT who = 0 & x = 0 DEFINE ends := who != 0 & (x >= 3UNIT | x >= 2UNIT & next(quick));
		TRANS who != 0 & !ends -> next(who) = who ASSIGN next(x) := who = 0 | ends ? 0 : min(x + STEP, 3UNIT);
		AVOIDTARGET PLAYER_2 c1.w = LIMIT | c2.w = LIMIT | c3.w = LIMIT`
	return strings.NewReplacer("LIMIT", fmt.Sprint(deadline, unit), "UNIT", unit, "STEP", fmt.Sprint(step)).Replace(text)
}

// The last client waits for three services, so 9 units and a few rounds. Where a round is a unit, those count.
func TestClocksThatMustCountAreSolvedAtAnyScale(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		deadline int
		unit     string
		step     int
		want     bool
	}{{14, "000000000000", 1, true}, {7, "000", 1, false}, {12, "00", 100, true}, {11, "00", 100, false}} {
		_, m := read(t, server(c.deadline, c.unit, c.step))
		got, err := engine.Solve(t.Context(), m, 0, solve.Request{Strategy: c.want}, engine.Options{Only: unbounded.ClocksName})
		if err == nil && c.want {
			err = verify.Check(t.Context(), m, got.Strategy, bdd.Config{})
		}
		if err != nil || got.Realizable != c.want {
			t.Errorf("%+v: got %v, %v", c, got.Realizable, err)
		}
	}
}

// Two jobs of two to three units each run one after the other, against a clock that never stops.
func TestClocksMayBeUnbounded(t *testing.T) {
	t.Parallel()
	for deadline, want := range map[int]bool{9000: true, 4000: false} {
		in, m := read(t, fmt.Sprintf(`MODULE job(starts, quick) VAR at : {open, running, done}; x : integer; INIT at = open & x = 0
			ASSIGN next(x) := at = running ? x + 1 : 0;
			next(at) := case at = open & next(starts) : running; x >= 3000 | x >= 2000 & next(quick) : done; TRUE : at; esac;
			GAME PLAYER_1 VAR quick : boolean; PLAYER_2 VAR a : boolean; b : boolean; i : job(a, quick); j : job(b, quick); time : integer;
			ASSIGN init(time) := 0; next(time) := time + 1; INVAR !(i.at = running & j.at = running)
			REACHTARGET PLAYER_2 i.at = done & j.at = done & time < %d`, deadline))
		got, err := engine.Solve(t.Context(), m, 0, solve.Request{Strategy: true}, engine.Options{Only: unbounded.ClocksName})
		if err != nil || got.Realizable != want {
			t.Fatalf("%d: got %v, %v", deadline, got.Realizable, err)
		}
		claim, err := in.ReadStrategy(t.Context(), "strategy", strings.NewReader(write(t, in, m, got.Strategy, "smv")))
		if err == nil {
			err = verify.Claim(t.Context(), claim, bdd.Config{})
		}
		if err != nil {
			t.Errorf("%d: %v", deadline, err)
		}
	}
}
