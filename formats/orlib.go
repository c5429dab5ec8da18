package formats

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// scan runs read on the words of a source.
func scan[T any](r *reader, src source, read func(s *scanner, maxWords int64) (T, error)) (T, error) {
	st, err := src.open()
	if err != nil {
		return *new(T), err
	}
	defer st.Close()
	maxWords := src.size/2 + 1
	if st.zipped {
		maxWords *= 1040 // the most that gzip can pack
	}
	return read(newScanner(src.name, st, src.size, &r.numbers), maxWords)
}

// readSizes reads the "m n" that starts an instance, and allocates it.
func (r *reader) readSizes(s *scanner, maxWords int64) (*model.Instance, error) {
	m, errM := s.integer()
	n, errN := s.integer()
	err := cmp.Or(errM, errN)
	// A short file is read on, to find the place where it ends.
	if size := int64(m) * int64(n); err == nil && n > 0 && int64(m) <= r.MaxCosts/int64(n) && size > max(maxWords, 1<<20) {
		err = fmt.Errorf("the file is too short for %d×%d costs: get it again, or correct the sizes", m, n)
	}
	var costs *exact.Matrix
	if err == nil {
		costs, err = r.newMatrix(m, n)
	}
	if err != nil {
		return nil, s.errorf(err, "the numbers of facilities and customers")
	}
	return &model.Instance{Costs: costs}, nil
}

func readFixedCost(s *scanner, in *model.Instance) error {
	f, err := s.number()
	if err == nil && f.Sign() < 0 {
		err = negativeFixedCost(f)
	}
	if in.Fixed = append(in.Fixed, f); err != nil {
		return s.errorf(err, "the fixed cost of facility %d", len(in.Fixed))
	}
	return nil
}

func negativeFixedCost(f exact.Num) error {
	return fmt.Errorf("%s is negative, so the facility is always worth opening: make it 0 and subtract the constant", f.Brief())
}

// readORLibrary reads "m n", a capacity and f_i for each facility, and then a
// demand and m costs for each customer. The costs cover the whole demand.
func (r *reader) readORLibrary(ctx context.Context, src source) (*Document, error) {
	return scan(r, src, func(s *scanner, maxWords int64) (*Document, error) {
		in, err := r.readSizes(s, maxWords)
		if err != nil {
			return nil, err
		}
		doc := &Document{Case: model.Case{Instance: in}}
		m, n := in.Size()
		for i := range m {
			if word := s.word(); word != "" && word != "capacity" && !isNumber(word) {
				return nil, s.errorf(fmt.Errorf("%.40q is neither a number nor the word capacity: write one", word), "the capacity of facility %d", i+1)
			}
			if err := readFixedCost(s, in); err != nil {
				return nil, err
			}
		}
		for j := range n {
			demand, err := s.number()
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, s.errorf(err, "the demand of customer %d", j+1)
			}
			doc.Demands = append(doc.Demands, demand)
			for i := range m {
				c, err := s.number()
				if err != nil {
					return nil, s.errorf(err, "the cost of customer %d at facility %d", j+1, i+1)
				}
				in.Costs.Set(i, j, c)
			}
		}
		return doc, s.end("the last customer")
	})
}

func isNumber(word string) bool {
	_, err := exact.Parse(word)
	return err == nil
}

// isBareNumbers reports whether the text starts with two blank-separated numbers,
// as an OR-Library instance and a .opt file do.
func isBareNumbers(head string) bool {
	words := strings.Fields(head[:min(len(head), 200)])
	return len(words) >= 2 && isNumber(words[0]) && isNumber(words[1])
}

// readBareNumbers reads a file of numbers alone. It may be an OR-Library instance
// or a .opt solution, and a few files can be either.
func (r *reader) readBareNumbers(ctx context.Context, src source) (*Part, error) {
	opt, optErr := scan(r, src, readOpt)
	doc, err := r.readORLibrary(ctx, src)
	switch {
	case optErr != nil && err == nil:
		return &Part{where: src.name, instance: doc}, nil
	case optErr != nil && opt.sizesFirst:
		return nil, err
	case optErr != nil:
		return nil, fmt.Errorf("%w\n(That is as a .opt solution. As an OR-Library instance: %w. A bare cost matrix goes under costs.file in a document.)", optErr, err)
	case err != nil && !opt.sizesFirst:
		return opt.part(src.name), nil
	}
	if err != nil {
		doc = nil
	}
	return &Part{where: src.name, instance: doc, err: err, asSolution: opt.part(src.name), customers: len(opt.assignment)}, nil
}
