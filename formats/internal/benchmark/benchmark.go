// Package benchmark reads the layouts of the public benchmark sets: OR-Library and
// UflLib instances, and .opt solutions. It also writes UflLib.
package benchmark

import (
	"cmp"
	"fmt"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// readSizes reads the "m n" that starts an instance, and allocates it.
func readSizes(r *source.Reader, s *source.Scanner, maxWords int64) (*model.Instance, error) {
	m, errM := s.Integer()
	n, errN := s.Integer()
	err := cmp.Or(errM, errN)
	// A short file is read on, to find the place where it ends.
	if size := int64(m) * int64(n); err == nil && n > 0 && r.Allows(m, n) && size > max(maxWords, 1<<20) {
		err = fmt.Errorf("the file is too short for %d×%d costs: get it again, or correct the sizes", m, n)
	}
	var costs *exact.Matrix
	if err == nil {
		costs, err = r.NewMatrix(m, n)
	}
	if err != nil {
		return nil, s.Errorf(err, "the numbers of facilities and customers")
	}
	return &model.Instance{Costs: costs}, nil
}

func readFixedCost(s *source.Scanner, in *model.Instance) error {
	f, err := s.Number()
	if err == nil && f.Sign() < 0 {
		err = source.NegativeFixedCost(f)
	}
	if in.Fixed = append(in.Fixed, f); err != nil {
		return s.Errorf(err, "the fixed cost of facility %d", len(in.Fixed))
	}
	return nil
}
