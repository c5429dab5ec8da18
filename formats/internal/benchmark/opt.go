package benchmark

import (
	"fmt"

	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// maxOptCustomers stops readOpt early on a large instance, which is also tried as a solution.
const maxOptCustomers = 1 << 21

// optFile is a .opt or .bub file: a facility from 0 for each customer, and the cost.
type optFile struct {
	assignment []int
	cost       *model.Figure
	sizesFirst bool // the first line has two words, as an OR-Library instance's does
}

func readOpt(s *source.Scanner, _ int64) (optFile, error) {
	var f optFile
	word := s.Word()
	first := s.Line
	for s.Skip() {
		i, err := source.ParseCount(word)
		if len(f.assignment) == maxOptCustomers {
			err = fmt.Errorf("a .opt file may have %d customers at most: write a document instead", maxOptCustomers)
		}
		if len(f.assignment) == 1 {
			f.sizesFirst = s.Line > first
		}
		if err != nil {
			return f, s.Errorf(err, "the facility of customer %d", len(f.assignment)+1)
		}
		f.assignment = append(f.assignment, i)
		word = s.Word()
	}
	f.sizesFirst = f.sizesFirst || len(f.assignment) == 1
	var err error
	f.cost, err = model.ParseFigure(word)
	if err != nil || s.Err != nil {
		return f, s.Errorf(source.Explain(word, err), "the cost at the end")
	}
	return f, nil
}

func (f optFile) part(name string) *content.Part {
	return &content.Part{Where: name, Sections: []string{"primal"}, Bind: func(doc *content.Document) error {
		m, n := doc.Instance.Size()
		if len(f.assignment) != n {
			return fmt.Errorf("%s: it has %d numbers, but a solution for %d customers has %d, a facility for each and then the cost: use the instance that it was made for",
				name, len(f.assignment)+1, n, n+1)
		}
		for j, i := range f.assignment {
			if i >= m {
				return fmt.Errorf("%s: customer %d is given facility %d, but a .opt file numbers the %d facilities from 0 to %d: if it counts from 1, subtract 1 from each",
					name, j+1, i, m, m-1)
			}
		}
		doc.Primal = &model.Primal{Assignment: f.assignment}
		return doc.AddClaim(name, model.Claim{Objective: f.cost})
	}}
}
