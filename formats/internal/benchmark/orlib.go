package benchmark

import (
	"cmp"
	"context"
	"fmt"

	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// readORLibrary reads "m n", a capacity and f_i for each facility, and then a
// demand and m costs for each customer. The costs cover the whole demand.
func readORLibrary(ctx context.Context, r *source.Reader, src source.File) (*content.Document, error) {
	return source.Scan(r, src, func(s *source.Scanner, maxWords int64) (*content.Document, error) {
		in, err := readSizes(r, s, maxWords)
		if err != nil {
			return nil, err
		}
		doc := &content.Document{Case: model.Case{Instance: in}}
		m, n := in.Size()
		for i := range m {
			word := s.Word()
			if word != "" && word != "capacity" && !source.IsNumber(word) {
				return nil, s.Errorf(fmt.Errorf("%.40q is neither a number nor the word capacity: write one", word), "the capacity of facility %d", i+1)
			}
			if err := readFixedCost(s, in); err != nil {
				return nil, err
			}
		}
		for j := range n {
			demand, err := s.Number()
			err = cmp.Or(err, ctx.Err())
			if err != nil {
				return nil, s.Errorf(err, "the demand of customer %d", j+1)
			}
			doc.Demands = append(doc.Demands, demand)
			for i := range m {
				c, err := s.Number()
				if err != nil {
					return nil, s.Errorf(err, "the cost of customer %d at facility %d", j+1, i+1)
				}
				in.Costs.Set(i, j, c)
			}
		}
		return doc, s.End("the last customer")
	})
}
