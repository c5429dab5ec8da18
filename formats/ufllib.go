package formats

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/dualgap/dualgap/model"
)

// readUflLib reads "FILE: name", "m n 0", and then for each facility its number
// from 1, f_i and n costs.
func (r *reader) readUflLib(ctx context.Context, src source) (*Part, error) {
	return scan(r, src, func(s *scanner, maxWords int64) (*Part, error) {
		s.skip()
		title := s.line
		for s.word(); s.onLine(title); {
			s.word()
		}
		in, err := r.readSizes(s, maxWords)
		if err != nil {
			return nil, err
		}
		if zero, err := s.integer(); err != nil || zero != 0 {
			return nil, s.errorf(cmp.Or(err, errors.New("it must be 0, which marks an uncapacitated instance")), "the third number of the header")
		}
		m, n := in.Size()
		for i := range m {
			number, err := s.integer()
			if err == nil && number != i+1 {
				err = fmt.Errorf("it is %d: number the rows from 1, and give each a fixed cost and %d costs", number, n)
			}
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, s.errorf(err, "the number that starts the row of facility %d", i+1)
			}
			if err := readFixedCost(s, in); err != nil {
				return nil, err
			}
			for j := range n {
				c, err := s.number()
				if err != nil {
					return nil, s.errorf(err, "the cost of customer %d at facility %d", j+1, i+1)
				}
				in.Costs.Set(i, j, c)
			}
		}
		return &Part{where: src.name, instance: &Document{Case: model.Case{Instance: in}}}, s.end("the last facility")
	})
}

func writeUflLib(w *bufio.Writer, doc *Document) error {
	in := doc.Instance
	m, n := in.Size()
	fmt.Fprintf(w, "FILE: %s\n%d %d 0\n", safeName(doc.Name), m, n)
	for i := range m {
		fmt.Fprintf(w, "%d %s", i+1, numberText(in.Fixed[i]))
		for j := range n {
			w.WriteByte(' ')
			w.WriteString(numberText(in.Costs.At(i, j)))
		}
		w.WriteByte('\n')
	}
	return nil
}

// safeName makes a name one harmless word, for formats that cannot quote.
func safeName(name string) string {
	word := strings.Map(func(c rune) rune {
		if c < unicode.MaxASCII && (unicode.IsLetter(c) || unicode.IsDigit(c) || c == '.' || c == '-') {
			return c
		}
		return '_'
	}, cmp.Or(name, "instance"))
	return word[:min(len(word), 60)]
}
