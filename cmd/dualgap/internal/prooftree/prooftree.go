// Package prooftree unfolds a small proof for showing, with the bound at each node.
package prooftree

import (
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/internal/kernel"
	"github.com/dualgap/dualgap/model"
)

// MaxNodes is the size of the largest proof that is worth showing whole.
const MaxNodes = 63

// Row is one node, in preorder.
type Row struct {
	Depth int
	// Choice says what leads here, such as "facility 3 open".
	Choice    string
	Leaf      bool
	OwnVector bool
	// Bound is nil if no v applies, or if every facility is closed.
	Bound *exact.Num
}

// Rows lists the nodes of a proof that the checker has accepted. It returns nil if
// there are more than MaxNodes.
func Rows(in *model.Instance, proof model.Proof) ([]Row, error) {
	var rows []Row
	tree := kernel.NewTree(in)
	for node, err := range proof {
		if err != nil || len(rows) == MaxNodes {
			return nil, err
		}
		path := tree.Path()
		bound, _ := tree.Add(node)
		rows = append(rows, Row{Depth: path.Depth(), Choice: describe(in, path), Leaf: !node.Branch, OwnVector: node.V != nil, Bound: bound})
	}
	return rows, nil
}

func describe(in *model.Instance, last *kernel.Choice) string {
	switch {
	case last == nil:
		return "all solutions"
	case last.Open:
		return "facility " + in.FacilityLabel(last.Facility) + " open"
	}
	return "facility " + in.FacilityLabel(last.Facility) + " closed"
}
