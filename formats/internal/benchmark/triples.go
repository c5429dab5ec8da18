package benchmark

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// tripleWords counts a facility, a customer and a cost.
const tripleWords = 3

// errNotAPair marks numbers that cannot be a triple's indices. It rules the layout out.
var errNotAPair = errors.New("it is not a new pair of a facility and a customer")

// fitTriples takes "m n", the fixed costs on lines of their own, and a line for each triple.
func fitTriples(sh shape) fit {
	_, body, sizesApart := sh.lines.cut(sizeWords)
	_, triples, fixedApart := body.cut(sh.m)
	switch {
	case sizesApart && fixedApart && len(triples) > 0 && triples.allHave(tripleWords):
		return exactly
	case sh.words == sizeWords+sh.m+tripleWords*sh.m*sh.n:
		return wrongBreaks
	}
	return wrongCount
}

// indexBase returns 0 if some triple has an index 0, and otherwise 1. Some facility must
// serve the first customer, so a file that counts from 0 has such an index.
func indexBase(s *source.Scanner, _ int64) (int, error) {
	m, _ := s.Integer() // the second pass reports what is wrong
	s.Word()
	for k := -m; s.Skip(); k++ {
		word := s.Word()
		if k < 0 || k%tripleWords == tripleWords-1 {
			continue
		}
		index, err := source.ParseCount(word)
		if err == nil && index == 0 {
			return 0, nil
		}
	}
	return 1, nil
}

// readTriples reads "m n", each f_i, and then "i j c_ij" in any order.
func readTriples(ctx context.Context, r *source.Reader, src source.File) (*reading, error) {
	base, err := source.Scan(r, src, indexBase)
	if err != nil {
		return nil, err
	}
	return source.Scan(r, src, func(s *source.Scanner, maxWords int64) (*reading, error) {
		if r.Declared.MissingForbidden {
			maxWords = anyCount // few triples can make a large matrix, which the budget limits
		}
		in, err := readSizes(r, s, maxWords)
		if err != nil {
			return nil, err
		}
		m, n := in.Size()
		if err := repeat(m, func(int) error { return readFixedCost(s, in) }); err != nil {
			return nil, err
		}
		given := make([]bool, m*n)
		for s.Skip() {
			if err := cmp.Or(ctx.Err(), readTriple(s, in, base, given)); err != nil {
				return nil, err
			}
		}
		if err := s.End("the last triple"); err != nil {
			return nil, err
		}
		result := &reading{doc: &content.Document{Case: model.Case{Instance: in}}}
		result.note("each line is facility, customer and cost, counted from %d", base)
		absent := 0
		for k, isGiven := range given {
			if isGiven {
				continue
			}
			if !r.Declared.MissingForbidden {
				return nil, fmt.Errorf("%s: no line gives the cost of facility %d and customer %d, counted from %d: add it, or forbid absent pairs in a document, with instance: {file: %q, missing: forbidden}",
					src.Name, k/n+base, k%n+base, base, src.Name)
			}
			in.Costs.SetInfinite(k/n, k%n)
			absent++
		}
		if absent > 0 {
			result.note("absent pairs are forbidden: %d of %d", absent, m*n)
		}
		return result, nil
	})
}

func readTriple(s *source.Scanner, in *model.Instance, base int, given []bool) error {
	m, n := in.Size()
	facility, errFacility := s.Integer()
	customer, errCustomer := s.Integer()
	i := facility - base
	j := customer - base
	err := cmp.Or(errFacility, errCustomer)
	switch {
	case err != nil:
	case i < 0 || i >= m || j < 0 || j >= n:
		err = fmt.Errorf("%d %d is outside %d facilities and %d customers, counted from %d: put the facility first, and count both from 0 or both from 1", facility, customer, m, n, base)
	case given[i*n+j]:
		err = fmt.Errorf("%d %d is given twice: keep one", facility, customer)
	}
	if err != nil {
		return s.Errorf(fmt.Errorf("%w: %w", errNotAPair, err), "the start of a triple")
	}
	given[i*n+j] = true
	return readCost(s, in.Costs, i, j)
}
