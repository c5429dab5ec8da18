package formats

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/dualgap/dualgap/exact"
)

// scanner streams the words of a file. A # starts a comment where a word could.
type scanner struct {
	name    string
	in      io.Reader
	buf     []byte // read so far; what is before pos is done with
	pos     int
	line    int // of the latest word, or of the next once skip has run
	afterCR bool
	eof     bool
	err     error // why reading stopped early
	numbers *numbers
}

func newScanner(name string, in io.Reader, size int64, ns *numbers) *scanner {
	return &scanner{name: name, in: in, buf: make([]byte, 0, min(max(size+1, 512), 256<<10)), line: 1, numbers: ns}
}

// fill reads more, and reports whether there was any.
func (s *scanner) fill() bool {
	rest := s.buf[s.pos:]
	if len(rest) == cap(s.buf) {
		s.buf = make([]byte, 2*len(rest))
	}
	s.buf, s.pos = append(s.buf[:0], rest...), 0
	for had := len(s.buf); !s.eof; {
		n, err := s.in.Read(s.buf[had:cap(s.buf)])
		if s.eof = err != nil; s.eof && (!errors.Is(err, io.EOF)) {
			s.err = pathError(err)
		}
		if s.buf = s.buf[:had+n]; n > 0 {
			return true
		}
	}
	return false
}

// skip moves to the next word, and reports whether there is one.
func (s *scanner) skip() bool {
	for comment := false; s.pos < len(s.buf) || s.fill(); s.pos++ {
		c := s.buf[s.pos]
		if c == '\r' || c == '\n' && !s.afterCR {
			s.line++
			comment = false
		}
		s.afterCR = c == '\r'
		if comment = comment || c == '#'; c > ' ' && !comment {
			return true
		}
	}
	return false
}

// word returns the next word, or "" at the end.
func (s *scanner) word() string {
	if !s.skip() {
		return ""
	}
	n := 0
	for n <= maxToken && (s.pos+n < len(s.buf) || s.fill()) && s.buf[s.pos+n] > ' ' {
		n++
	}
	if n > maxToken {
		s.buf, s.pos, s.eof = nil, 0, true
		s.err = fmt.Errorf("a word is longer than the limit of %d bytes: shorten it", maxToken)
		return ""
	}
	s.pos += n
	return string(s.buf[s.pos-n : s.pos])
}

// onLine reports whether another word follows on the given line.
func (s *scanner) onLine(line int) bool { return s.skip() && s.line == line }

var errTruncated = errors.New("the file ends here, too early: get it again, or correct the sizes in its header")

// number returns the next word as a number.
func (s *scanner) number() (exact.Num, error) {
	if s.pos+1 < len(s.buf) && s.buf[s.pos] == ' ' && s.buf[s.pos+1]-'0' <= 9 {
		s.pos++
	} else if !s.skip() {
		return exact.Num{}, errTruncated
	}
	if rest := s.buf[s.pos:]; len(rest) >= window {
		if x, n := shortDecimal((*[window]byte)(rest)); n > 0 {
			s.pos += n
			return x, nil
		}
	}
	return s.numbers.parse(s.word())
}

// integer returns the next word as an integer that is not negative.
func (s *scanner) integer() (int, error) {
	word := s.word()
	if word == "" {
		return 0, errTruncated
	}
	return parseCount(word)
}

// parseCount reads an integer that is not negative, which may be written as 3.0.
func parseCount(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil {
		if x, parseErr := exact.Parse(text); parseErr == nil {
			n, err = strconv.Atoi(x.String())
		}
	}
	if errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("%.40q is far above any limit: correct it", text)
	}
	if err != nil || n < 0 {
		return 0, fmt.Errorf("%.40q is not a whole number from 0 up: write one", text)
	}
	return n, nil
}

// errorf words an error at the current line. A failed read outranks it.
func (s *scanner) errorf(cause error, format string, args ...any) error {
	if s.err != nil {
		cause = s.err
	}
	return fmt.Errorf("%s:%d: %s: %w", s.name, s.line, fmt.Sprintf(format, args...), cause)
}

// end returns an error unless the file ends here, cleanly.
func (s *scanner) end(after string) error {
	if word := s.word(); word != "" || s.err != nil {
		return s.errorf(fmt.Errorf("%.40q is surplus: remove it, or correct the sizes in the header", word), "after %s", after)
	}
	return nil
}
