package issy

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/lariat-solver/lariat/internal/diag"
	"github.com/lariat-solver/lariat/internal/limit"
)

// gap is a blank or a comment.
const gap = `(?:[\s\pZ]|//[^\r\n]*[\r\n]|/\*[^*]*\*+(?:[^*/][^*]*\*+)*/)`

var (
	gaps       = regexp.MustCompile(`^` + gap + `*`)
	lexeme     = regexp.MustCompile(`^(?:[A-Za-z]\w*'?|\d[\w.]*|<->|->|&&|\|\||[<>]=|/\*|.)`)
	identifier = regexp.MustCompile(`^[A-Za-z]\w*$`)
	keyword    = regexp.MustCompile(`^(?:assume|assert|input|state|loc|from|with|game|formula|int|bool|real|def|keep|havoc|true|false|[FXGUWR])$`)
)

func isName(text string) bool { return identifier.MatchString(text) && !keyword.MatchString(text) }

// token is a word, a number or a sign. Its text is empty at the end of the file.
type token struct {
	text string
	at   diag.Position
}

func (t token) String() string { return diag.Token(t.text) }

type scanner struct {
	ctx    context.Context
	source *diag.Source
	rest   string
	token  token
}

// newScanner stands before the first token. It adds a line break, which ends a last comment.
func newScanner(ctx context.Context, file string, text []byte) scanner {
	source := diag.NewSource(file, slices.Concat(text, []byte{'\n'}))
	return scanner{ctx: ctx, source: source, rest: string(source.Text()), token: token{at: source.At(0)}}
}

func (s *scanner) fail(t token, format string, args ...any) {
	limit.Abort(diag.Errorf(t.at, format, args...).In(s.source.Text()))
}

// advance returns the token at hand, and finds the next.
func (s *scanner) advance() token {
	limit.Check(s.ctx)
	last := s.token
	s.take(gaps)
	if s.token = s.take(lexeme); s.token.text == "/*" {
		s.fail(s.token, "this comment has no end")
	}
	if s.token.text == "" { // what is missing belongs after the last token
		s.token.at = last.at
		s.token.at.Column += len(last.text)
	}
	return last
}

func (s *scanner) take(pattern *regexp.Regexp) token {
	t := token{pattern.FindString(s.rest), s.source.At(len(s.source.Text()) - len(s.rest))}
	s.rest = strings.TrimPrefix(s.rest, t.text)
	return t
}

func (s *scanner) accept(text string) bool {
	if s.token.text != text {
		return false
	}
	s.advance()
	return true
}

// expect takes one of some tokens.
func (s *scanner) expect(texts ...string) token {
	if !slices.Contains(texts, s.token.text) {
		s.fail(s.token, `expected "%s", but found %v`, strings.Join(texts, `" or "`), s.token)
	}
	return s.advance()
}

func (s *scanner) name() token {
	if !isName(s.token.text) {
		s.fail(s.token, "expected a name, but found %v", s.token)
	}
	return s.advance()
}
