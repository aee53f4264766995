package verify

import (
	"context"
	"errors"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify/numeric"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// checkIntegers is [Check] for a game with unbounded integers. That is undecidable, so it may end with a limit.
// After the plainest proof has failed, those that allow setbacks take turns with the searches for a losing play.
func checkIntegers(ctx context.Context, m *model.Model, s *model.Strategy, config bdd.Config) error {
	if reason := numeric.Malformed(m, s); reason != "" {
		return &Rejection{Reason: reason}
	}
	checkFinite := func(ctx context.Context, f numeric.Finite) (*Rejection, error) {
		by := func(way splitting) func(context.Context) {
			return func(ctx context.Context) {
				if err := check(ctx, f.Model, f.Strategy, config, withPlay, way); err != nil {
					limit.Abort(err)
				}
			}
		}
		// Lemmas tie the gauges together, so the search for events mostly fails, and slowly.
		err := first(ctx, method{share: turns.Usual, run: by(noSplitting())}, method{share: turns.Usual, after: splitWork / 2, run: by(usualSplitting())})
		if rejection, rejected := errors.AsType[*Rejection](err); rejected {
			return rejection, nil
		}
		return nil, err
	}
	doubt, err := checkFinite(ctx, numeric.Proof(ctx, m, s, 0))
	if doubt == nil {
		return err
	}
	prove := func(ctx context.Context) (*Rejection, error) {
		for _, slack := range []int64{7, 31, 255} {
			if doubt, err := checkFinite(ctx, numeric.Proof(ctx, m, s, slack)); doubt == nil {
				return nil, err
			}
		}
		return nil, turns.ErrUnsuited
	}
	refute := func(ctx context.Context) (*Rejection, error) {
		if rejection, err := checkFinite(ctx, numeric.Small(m, s)); rejection != nil || err != nil {
			return rejection, err
		}
		rejection, err := checkFinite(ctx, numeric.Drifting(m, s))
		if err == nil && (rejection == nil || rejection.Loop < 0 || len(rejection.Play) == 0) {
			return nil, turns.ErrUnsuited
		} else if err == nil {
			rejection.Reason += "\n" + numeric.DriftNote
		}
		return rejection, err
	}
	rejection, err := turns.First(ctx, nil, turns.Contender[*Rejection]{Run: refute, Share: turns.Usual}, turns.Contender[*Rejection]{Run: prove, Share: turns.Usual})
	switch {
	case rejection != nil:
		return rejection
	case errors.Is(err, turns.ErrUnsuited):
		return limit.Errorf("the strategy is neither proved nor refuted over unbounded integers. As far as its terms can tell, %s; more terms may settle that", doubt.Reason)
	}
	return err
}
