package model

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lariat-solver/lariat/internal/game/circuit"
)

// hintedBits is the number of bits from which their order is worth a line in a strategy's file.
const hintedBits = 24

// numbered lists the bits of the model's variables, and then those of the memory from the last one back.
func (s *Strategy) numbered(m *Model) (bits []circuit.Lit) {
	for _, v := range m.Variables {
		bits = append(bits, v.Bits...)
	}
	for _, latch := range slices.Backward(s.Memory) {
		bits = append(bits, latch.Bit)
	}
	return bits
}

// OrderLine returns Order as a line of numbers after a mark, or nothing if it does not matter.
func (s *Strategy) OrderLine(m *Model, mark string) string {
	number := map[circuit.Lit]int{}
	for i, bit := range s.numbered(m) {
		number[bit] = i + 1
	}
	if len(s.Order) == 0 || len(number) < hintedBits && m.Integers == nil {
		return ""
	}
	var line strings.Builder
	for _, bit := range s.Order {
		if n, known := number[bit]; known {
			fmt.Fprint(&line, " ", n)
		}
	}
	return mark + line.String() + "\n"
}

// ReadOrder sets Order from the line of a text that [Strategy.OrderLine] wrote.
// That is only a hint in a comment, so whatever names no new bit is skipped.
func (s *Strategy) ReadOrder(m *Model, text []byte, mark string) {
	_, rest, _ := bytes.Cut(text, []byte(mark+" "))
	line, _, _ := bytes.Cut(rest, []byte("\n"))
	bits := s.numbered(m)
	for field := range bytes.FieldsSeq(line) {
		if n, err := strconv.Atoi(string(field)); err == nil && n >= 1 && n <= len(bits) && bits[n-1] != circuit.False {
			s.Order, bits[n-1] = append(s.Order, bits[n-1]), circuit.False
		}
	}
}
