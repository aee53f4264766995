package unbounded

import "github.com/lariat-solver/lariat/internal/support/turns"

// Budgets are the constants of the three methods.
type Budgets struct {
	// Overtake is the work after which a player's next attempt begins beside one that is still running, and a third after four times as much.
	Overtake turns.Work
	// Ranges of WideBits are tried as integers once the usual method has done the work WideAfter, with WideShare.
	WideBits  int
	WideAfter turns.Work
	WideShare turns.Share
	// Clocks are made coarse after the work ClocksAfter, if one has ClockBits and there are more than FewClocks.
	ClockBits, FewClocks int
	ClocksAfter          turns.Work
	// The share is ClockShare times the square of how many more, up to MostClockShare, for the first LikelyPeriods lengths of a period.
	ClockShare, MostClockShare turns.Share
	LikelyPeriods              int
	// StrategyClocksAfter replaces ClocksAfter for a strategy over unbounded integers, as one without periods is far easier to verify.
	StrategyClocksAfter turns.Work
	// PeriodsAfter is the work for which the order of events is tried alone.
	PeriodsAfter turns.Work
}

// Usual are the budgets that suit most games.
var Usual = Budgets{
	Overtake: 1 << 23,
	WideBits: 9, WideAfter: 1 << 22, WideShare: turns.Usual / 4,
	ClockBits: 8, FewClocks: 2, ClocksAfter: 1 << 21, ClockShare: turns.Usual / 2, MostClockShare: 4 * turns.Usual,
	LikelyPeriods: 2, StrategyClocksAfter: 1 << 25, PeriodsAfter: 1 << 20,
}

// AtOnce returns budgets under which wide numbers and coarse clocks are tried from the start, the latter on any that count.
func AtOnce() Budgets {
	b := Usual
	b.WideAfter, b.WideShare = 0, turns.Usual
	b.ClockBits, b.FewClocks, b.ClocksAfter, b.StrategyClocksAfter = 2, 0, 0, 0
	return b
}
