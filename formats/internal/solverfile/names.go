package solverfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// Variables says what the names in a solver's file mean. A zero field is inferred.
type Variables struct {
	// X, Y and V are what the names start with, such as "x", "y" and "serve": the
	// variables x_ij and y_i, and the rows (2) whose duals are v_j.
	X, Y, V string
	// IndexBase is the number of the first facility and of the first customer.
	IndexBase *int
	// CustomerFirst says whether the first index of x is the customer.
	CustomerFirst *bool
}

// family is the entries whose names differ only in their indices.
type family struct {
	stem    string // what the names start with
	arity   int    // the number of indices
	members []member
	// named says that the indices were the instance's names, and now count from 0
	// with the facility first.
	named bool
}

// example names the family in a note, by its first member.
func (fam *family) example() string { return fmt.Sprintf("named like %.24q", fam.members[0].name) }

type member struct {
	entry
	index [2]int
}

// splitName takes the runs of digits in a name as its indices, so that x_1_2,
// x[1,2], x(1_2), x_(1,_2) and x#1#2 all give 1 and 2. The shape is the name
// with a byte 0 in place of each index.
func splitName(name string) (shape string, index []int) {
	var rest strings.Builder
	for {
		start := strings.IndexAny(name, "0123456789")
		if start < 0 {
			return rest.String() + name, index
		}
		end := len(name) - len(strings.TrimLeft(name[start:], "0123456789"))
		k, _ := strconv.ParseInt(name[start:end], 10, 32) // a huge index is out of range either way
		rest.WriteString(name[:start] + "\x00")
		index = append(index, int(k))
		name = name[end:]
	}
}

// splitNamed reads a name such as x[north,Ames], whose indices are the instance's
// names: one of single, or a facility and a customer in either order. The shape has
// a byte 1 in place of each index. Both results are zero for any other name.
func splitNamed(name string, single, facilities, customers map[string]int) (shape string, index []int) {
	start := strings.IndexAny(name, "[(")
	if start < 0 || !strings.ContainsAny(name[len(name)-1:], "])") || start == len(name)-1 {
		return "", nil
	}
	inside := name[start+1 : len(name)-1]
	if source.IsNumber(strings.ReplaceAll(inside, ",", "")) {
		return "", nil
	}
	if k, ok := single[inside]; ok {
		return name[:start] + "[\x01]", []int{k}
	}
	a, b, _ := strings.Cut(inside, ",")
	for _, pair := range [][2]string{{a, b}, {b, a}} {
		i, isFacility := facilities[pair[0]]
		j, isCustomer := customers[pair[1]]
		_, firstIsCustomer := customers[pair[0]]
		_, secondIsFacility := facilities[pair[1]]
		if isFacility && isCustomer && !firstIsCustomer && !secondIsFacility {
			return name[:start] + "[\x01,\x01]", []int{i, j}
		}
	}
	return "", nil
}

// families groups entries by the shape of their names, in the order first seen.
func families(entries []entry, in *model.Instance, ofCustomers bool) []*family {
	facilities := content.IndexByName(in.Facilities)
	customers := content.IndexByName(in.Customers)
	single := facilities
	if ofCustomers {
		single = customers
	}
	var list []*family
	byShape := map[string]*family{}
	for _, e := range entries {
		var shape string
		var index []int
		if in.Facilities != nil || in.Customers != nil {
			shape, index = splitNamed(e.name, single, facilities, customers)
		}
		named := index != nil
		if !named {
			shape, index = splitName(e.name)
		}
		fam := byShape[shape]
		if fam == nil {
			fam = &family{stem: stemOf(shape), arity: len(index), named: named}
			byShape[shape] = fam
			list = append(list, fam)
		}
		item := member{entry: e}
		copy(item.index[:], index)
		fam.members = append(fam.members, item)
	}
	return list
}

// choose returns the one family that can play a role, or nil if none can. If stem
// is given, the family must have it. field is the option that gives the stem.
func (f *solverFile) choose(list []*family, role, field, stem string, fits func(*family) bool) (*family, error) {
	list = slices.DeleteFunc(slices.Clone(list), func(fam *family) bool {
		return !fits(fam) || stem != "" && fam.stem != strings.Trim(stem, "_")
	})
	switch {
	case len(list) == 1:
		return list[0], nil
	case len(list) > 1:
		a, b := list[0].members[0], list[1].members[0]
		return nil, f.errorf(b.line, "both %.40s and %.40s could be %s: say which with %s = %s or %[4]s = %[6]s", a.name, b.name, role, field, list[0].stem, list[1].stem)
	case stem != "":
		return nil, fmt.Errorf("%s: no name that could be %s starts with %q: correct %s", f.name, role, stem, field)
	}
	return nil, nil //nolint:nilnil // a file need not have every family
}

// bindDual takes v from the one family of rows that has a row for each customer.
func (f *solverFile) bindDual(doc *content.Document, vars Variables) error {
	_, n := doc.Instance.Size()
	var rows []*family
	for _, fam := range families(f.duals, doc.Instance, true) {
		slices.SortStableFunc(fam.members, func(a, b member) int { return a.index[0] - b.index[0] })
		if fam.isNumbered(n) {
			rows = append(rows, fam)
		}
	}
	likely := func(fam *family) bool {
		return source.ContainsAny(fam.stem, "serve", "assign", "demand", "customer", "client")
	}
	guess := vars.V == "" && slices.ContainsFunc(rows, likely)
	fam, err := f.choose(rows, "the assignment rows (2)", "Variables.V", vars.V, func(fam *family) bool { return !guess || likely(fam) })
	if fam == nil {
		doc.Notes = append(doc.Notes, fmt.Sprintf(
			"the duals in %s are not used, since no family of rows is numbered once for each customer: name the assignment rows serve_1 to serve_%d", f.name, n))
		return err
	}
	doc.Log.Note(f.name, "v is the duals of the rows %s", fam.example())
	doc.Dual = &model.Dual{ImpliedT: true, Digits: f.digits}
	for _, row := range fam.members {
		doc.Dual.V = append(doc.Dual.V, row.value)
	}
	doc.Primal.FromLP = true
	return nil
}

// stemOf returns the letters and inner underscores that a shape starts with.
func stemOf(shape string) string {
	end := strings.IndexFunc(shape, func(c rune) bool { return c != '_' && !unicode.IsLetter(c) })
	if end >= 0 {
		shape = shape[:end]
	}
	return strings.Trim(shape, "_")
}

// isNumbered reports whether the family has one index, which runs through n values
// from 0 or from 1. The members must be sorted.
func (fam *family) isNumbered(n int) bool {
	base := fam.members[0].index[0]
	if fam.arity != 1 || len(fam.members) != n || base > 1 {
		return false
	}
	for j, row := range fam.members {
		if row.index[0] != base+j {
			return false
		}
	}
	return true
}
