// Package turns lets several ways to the same answer share one core. They take turns by the work
// that they report, never by the clock, so the same one wins in every run, and none has to start again.
package turns

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime/debug"
	"slices"

	"github.com/lariat-solver/lariat/internal/limit"
)

// Work is an amount of effort. The unit is one step of a BDD operation, about a tenth of a microsecond.
type Work int64

func (w Work) String() string {
	switch {
	case w >= 1e6:
		return fmt.Sprintf("%.1fM steps", float64(w)/1e6)
	case w >= 1e3:
		return fmt.Sprintf("%dk steps", w/1e3)
	case w == 1:
		return "1 step"
	}
	return fmt.Sprintf("%d steps", int64(w))
}

// Share is a contender's part of the work, relative to those of the others.
type Share int

// The shares.
const (
	// Outsider is for a way that is seldom the best. It adds a fortieth to the time.
	Outsider Share = 1
	// Usual is for the way that is the best for most inputs.
	Usual Share = 40
	// Favourite is for a way that has evidence that it is the best for this input.
	Favourite Share = 10 * Usual
)

// shortestTurn keeps the contenders from taking the processor's cache from each other all the time.
const shortestTurn Work = 1 << 15

// ErrUnsuited is how a contender withdraws.
var ErrUnsuited = errors.New("the method does not suit the input")

// Contender is one way to the answer.
type Contender[R any] struct {
	// Run must call [Spend] often, and let an abort of package limit end it.
	Run   func(context.Context) (R, error)
	Share Share
	// After is the work that a contender with the Usual share does before this one starts.
	After Work
	// Spent, if set, is told the work of each turn.
	Spent func(Work)
}

// seat is a contender's standing.
type seat struct {
	share, claimed Share
	bid            func() Share // nil unless the share changes by itself
	expected       Work         // zero if unknown
	spent, turn    Work         // in all, and since it last yielded
	allowed        Work         // zero for no bound
	clock          float64      // the one that is furthest behind is next
	yield          func(Work) bool
	resume         func() (Work, bool)
	stop           func()
}

type seatKey struct{}

func seatOf(ctx context.Context) *seat {
	s, _ := ctx.Value(seatKey{}).(*seat)
	return s
}

// Spend reports work, and may let other contenders run before it returns. It aborts once one of them has won.
// Only the goroutine that runs the contender may call it.
func Spend(ctx context.Context, work Work) {
	s := seatOf(ctx)
	if s == nil {
		return
	}
	if s.turn += work; s.turn >= max(shortestTurn, s.spent/16) {
		s.pause()
	}
}

func (s *seat) pause() {
	turn := s.turn
	if s.turn = 0; !s.yield(turn) {
		limit.Abort(context.Canceled)
	}
}

// Spent returns the work that the contender has reported.
func Spent(ctx context.Context) Work {
	if s := seatOf(ctx); s != nil {
		return s.spent + s.turn
	}
	return 0
}

// Claim gives the contender another share from now on.
func Claim(ctx context.Context, share Share) {
	if s := seatOf(ctx); s != nil {
		s.claimed = share
	}
}

// Bid has the contender's share asked for before every turn, its own or another's.
func Bid(ctx context.Context, share func() Share) {
	if s := seatOf(ctx); s != nil {
		s.bid = share
	}
}

// Expect reports about how much work the contender has left at most. It is the favourite whenever the others have done as much.
func Expect(ctx context.Context, work Work) {
	if s := seatOf(ctx); s != nil {
		s.expected = max(work, 1)
	}
}

// First returns the first answer, or error other than a limit, that a contender gives.
//
// Once the first contender has reached a limit, each other may go on until it has done as much work, and
// if none answers, that limit is the result. When crowded, if set, says that memory is short, only the one
// that claims the greatest share goes on; should it fail, the first contender starts again alone.
func First[R any](ctx context.Context, crowded func() bool, contenders ...Contender[R]) (R, error) {
	results := make([]R, len(contenders))
	errs, all := make([]error, len(contenders)), make([]*seat, len(contenders))
	for i, c := range contenders {
		s := &seat{share: c.Share, claimed: c.Share, clock: float64(c.After) / float64(Usual)}
		own, cancel := context.WithCancel(context.WithValue(ctx, seatKey{}, s))
		resume, stop := iter.Pull(func(yield func(Work) bool) {
			defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // as on every goroutine that solves
			defer keepStack()
			defer limit.Recover(&errs[i])
			s.yield = yield
			results[i], errs[i] = c.Run(own)
		})
		s.resume, s.stop = resume, func() { cancel(); stop() }
		defer s.stop()
		all[i] = s
	}
	t, reported, displaced := table{seats: slices.Clone(all)}, -1, false
	for len(t.seats) > 0 {
		s := t.next()
		if work, running := s.resume(); running {
			t.account(s, work)
			if spent := contenders[slices.Index(all, s)].Spent; spent != nil {
				spent(work)
			}
			if len(t.seats) > 1 && crowded != nil && crowded() {
				first := t.seats[0] == all[0]
				t.keepBest()
				displaced = first && t.seats[0] != all[0]
			}
			Spend(ctx, work) // the contest may itself be a contender
			continue
		}
		i := slices.Index(all, s)
		if !errors.Is(errs[i], ErrUnsuited) && (!limit.Reached(errs[i]) || ctx.Err() != nil) {
			return results[i], errs[i]
		}
		if t.leave(s); i == 0 && !errors.Is(errs[i], ErrUnsuited) {
			t.bound(s.spent)
		}
		if reported < 0 || i == 0 && !errors.Is(errs[i], ErrUnsuited) || errors.Is(errs[reported], ErrUnsuited) {
			reported = i
		}
	}
	if displaced {
		return contenders[0].Run(ctx)
	}
	return results[reported], errs[reported]
}

// Panic is how [First] passes on a contender's panic, whose own stack would be lost.
type Panic struct {
	Text  string
	Stack []byte
}

func keepStack() {
	switch r := recover().(type) {
	case nil:
	case Panic:
		panic(r)
	default:
		panic(Panic{fmt.Sprint(r), debug.Stack()})
	}
}

// table is the contenders that are still in the contest.
type table struct {
	seats []*seat
	total Work
}

// next returns the contender whose turn it is. One whose share has grown is let off what it was ahead.
func (t *table) next() *seat {
	byClock := func(a, b *seat) int { return cmp.Compare(a.clock, b.clock) }
	now := slices.MinFunc(t.seats, byClock).clock
	for _, s := range t.seats {
		if s.bid != nil {
			s.claimed = s.bid()
		}
		share := s.claimed
		if s.expected > 0 && s.expected <= t.total-s.spent {
			share = Favourite
		}
		if share > s.share {
			s.clock = now
		}
		s.share = share
	}
	return slices.MinFunc(t.seats, byClock)
}

func (t *table) account(s *seat, work Work) {
	s.spent, t.total = s.spent+work, t.total+work
	s.clock += float64(work) / float64(s.share)
	if s.allowed > 0 && s.spent > s.allowed && s.claimed < Favourite {
		t.leave(s)
	}
}

func (t *table) leave(s *seat) {
	s.stop()
	t.seats = slices.DeleteFunc(t.seats, func(other *seat) bool { return other == s })
}

func (t *table) bound(work Work) {
	for _, s := range t.seats {
		s.allowed = max(work, 1)
	}
}

func (t *table) keepBest() {
	best := slices.MaxFunc(t.seats, func(a, b *seat) int { return cmp.Compare(a.claimed, b.claimed) })
	for _, s := range slices.Clone(t.seats) {
		if s != best {
			t.leave(s)
		}
	}
}
