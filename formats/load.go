// Package formats reads and writes cases.
//
// It reads, told apart by content: the YAML and JSON document, OR-Library and
// UflLib instances, cost tables in CSV and TSV, .opt solutions, proofs, and the
// solution files of HiGHS, CBC, GLPK, Gurobi, SCIP, MIPLIB and CPLEX. Any of them
// may be gzipped. Numbers are read from their text, never through a float.
//
// Files are assumed to come from strangers: sizes are limited, and a document can
// name only regular files below its own folder, the working directory or
// [Options.Root].
package formats

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// DefaultMaxCosts is the default limit on facilities × customers.
const DefaultMaxCosts = 250_000_000

// Options adjusts reading. The zero value is the default.
type Options struct {
	// Root is one more folder below which a document may name files.
	Root string
	// MaxCosts limits facilities × customers, and the other limits on size grow with
	// it. If it is not positive it is [DefaultMaxCosts].
	MaxCosts int64
	// Stdin is read for the path "-".
	Stdin io.Reader
	// Variables settles what the names in a solver's file do not.
	Variables Variables
}

// Document is a case, with what was read beside it that bears on no verdict.
type Document struct {
	model.Case
	// Name is the case's name, if it has one.
	Name string
	// Geometry holds the points that the costs were computed from, if they were.
	Geometry *Geometry
	// Demands holds each customer's demand, if known. The costs already cover it.
	Demands []exact.Num
	// Notes says what a reader left out.
	Notes []string

	meta string // the free-form section, as JSON
}

// Part is what one file, or one document of a YAML stream, gives to a case.
type Part struct {
	where    string
	name     string
	meta     string
	instance *Document // its Instance, Geometry and Demands
	sections []string  // which of primal, dual, proof and claim it has
	// bind reads all but the instance, which it needs for sizes and names.
	bind func(*Document) error
	// asSolution is a second reading of a file of bare integers, for an instance
	// with so many customers. Only the rest of the case can tell which is meant.
	asSolution *Part
	customers  int
	// err says why the part cannot be read, unless asSolution stands in for it.
	err error
}

// Source returns the part's file, and its line if the file holds several.
func (p *Part) Source() string { return p.where }

// Instance returns a part with this one's instance and nothing else, or nil if it has
// no instance.
func (p *Part) Instance() *Part {
	if p.instance == nil {
		return nil
	}
	return &Part{where: p.where, instance: p.instance}
}

// HasStatements reports whether the part holds a primal, a dual, a proof or a
// claim, or cannot be read and so might.
func (p *Part) HasStatements() bool { return len(p.sections) > 0 || p.err != nil }

// ErrUnknownFormat is wrapped by the error for a file that is in no known format.
var ErrUnknownFormat = errors.New("the format is not recognised")

// MismatchError says that a case gives its instance twice, with a difference.
type MismatchError struct {
	// Facility and Customer, counted from 0 or else −1, are where the first
	// difference is, and Amount is its size.
	Facility, Customer int
	Amount             exact.Num

	message string
}

// Error describes the first difference.
func (e *MismatchError) Error() string { return e.message }

// Load reads one case from one or several files.
func Load(ctx context.Context, opts Options, paths ...string) (*Document, error) {
	parts, err := Read(ctx, opts, paths...)
	if err != nil {
		return nil, err
	}
	return Merge(parts...)
}

// Parse reads one case from data. The name is for messages.
func Parse(ctx context.Context, opts Options, name string, data []byte) (*Document, error) {
	parts, err := newReader(opts).read(ctx, memorySource(name, data))
	if err != nil {
		return nil, err
	}
	return Merge(parts...)
}

// Read reads the parts that the files hold, in order.
func Read(ctx context.Context, opts Options, paths ...string) ([]*Part, error) {
	var parts []*Part
	for _, path := range paths {
		r := newReader(opts) // each file has limits of its own
		src, err := r.argument(path)
		if err != nil {
			return nil, err
		}
		more, err := r.read(ctx, src)
		if err != nil {
			return nil, err
		}
		parts = append(parts, more...)
	}
	return parts, nil
}

// Merge joins parts into one valid case. If two hold instances that differ, the
// error is a [*MismatchError].
func Merge(parts ...*Part) (*Document, error) {
	parts = settleReadings(parts)
	doc, err := mergeInstances(parts)
	if err != nil {
		return nil, err
	}
	owner := map[string]string{}
	for _, p := range parts {
		for _, section := range p.sections {
			if first, seen := owner[section]; seen {
				return nil, fmt.Errorf("%s: a second %s is given, after that in %s: check one at a time, or use audit for many cases",
					p.where, section, first)
			}
			owner[section] = p.where
		}
		if p.bind != nil {
			if err := p.bind(doc); err != nil {
				return nil, err
			}
		}
		if p.name != "" {
			doc.Name = p.name
		}
		if p.meta != "" {
			doc.meta = p.meta
		}
	}
	if err := doc.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", places(parts), err)
	}
	return doc, nil
}

func places(parts []*Part) string {
	var names []string
	for _, p := range parts {
		names = append(names, p.where)
	}
	return strings.Join(slices.Compact(names), ", ")
}

// settleReadings takes a file of bare integers as a solution where it fits
// another part's instance.
func settleReadings(parts []*Part) []*Part {
	parts = slices.Clone(parts)
	for k, p := range parts {
		fits := func(q *Part) bool {
			if q == p || q.instance == nil {
				return false
			}
			_, n := q.instance.Instance.Size()
			return n == p.customers
		}
		if p.asSolution != nil && slices.ContainsFunc(parts, fits) {
			parts[k] = p.asSolution
		}
	}
	return parts
}

func mergeInstances(parts []*Part) (*Document, error) {
	var doc *Document
	var first string
	for _, p := range parts {
		if p.err != nil {
			return nil, p.err
		}
		if p.instance == nil {
			continue
		}
		if p.instance.Instance.Fixed == nil {
			return nil, fmt.Errorf("%s: the table has no fixed costs: add a column headed fixed_cost, or name it in a document with instance: {file: PATH, fixed_costs: [...]}", p.where)
		}
		if doc == nil {
			doc, first = new(*p.instance), p.where
			doc.Instance = new(*doc.Instance)
			continue
		}
		in, other := doc.Instance, p.instance.Instance
		if diff := firstDifference(in, other); diff != nil {
			diff.message = fmt.Sprintf("the instance in %s differs from that in %s: %s", p.where, first, diff.message)
			return nil, diff
		}
		if in.Facilities == nil {
			in.Facilities = other.Facilities
		}
		if in.Customers == nil {
			in.Customers = other.Customers
		}
		if doc.Geometry == nil && p.instance.Geometry != nil {
			doc.Geometry, doc.Demands = p.instance.Geometry, p.instance.Demands
		}
	}
	if len(parts) == 0 {
		return nil, errors.New("no file is given: name at least one")
	}
	if doc == nil {
		return nil, fmt.Errorf("%s: there is no instance: add the file that holds the costs, or an instance section, which can also name a bare cost matrix", places(parts))
	}
	return doc, nil
}

func firstDifference(a, b *model.Instance) *MismatchError {
	m, n := a.Size()
	if p, q := b.Size(); p != m || q != n {
		return &MismatchError{Facility: -1, Customer: -1, message: fmt.Sprintf("it is %d×%d, not %d×%d", p, q, m, n)}
	}
	differ := func(i, j int, what string, x, y exact.Num) *MismatchError {
		return &MismatchError{Facility: i, Customer: j, Amount: y.Sub(x), message: fmt.Sprintf("%s is %s, not %s", what, y, x)}
	}
	for i := range m {
		if !a.Fixed[i].Equal(b.Fixed[i]) {
			return differ(i, -1, "the fixed cost of facility "+a.FacilityLabel(i), a.Fixed[i], b.Fixed[i])
		}
		for j := range n {
			if x, y := a.Costs.At(i, j), b.Costs.At(i, j); !x.Equal(y) {
				return differ(i, j, fmt.Sprintf("the cost of customer %s at facility %s", a.CustomerLabel(j), a.FacilityLabel(i)), x, y)
			}
		}
		if a.Facilities != nil && b.Facilities != nil && a.Facilities[i] != b.Facilities[i] {
			return &MismatchError{Facility: i, Customer: -1, message: fmt.Sprintf("facility %d is named %q, not %q", i+1, b.Facilities[i], a.Facilities[i])}
		}
	}
	for j := range min(len(a.Customers), len(b.Customers)) {
		if a.Customers[j] != b.Customers[j] {
			return &MismatchError{Facility: -1, Customer: j, message: fmt.Sprintf("customer %d is named %q, not %q", j+1, b.Customers[j], a.Customers[j])}
		}
	}
	return nil
}

// addClaim adds to the document's claim. Two files may each claim something, and
// may repeat a figure, but not differ on one.
func (d *Document) addClaim(where string, c model.Claim) error {
	for _, pair := range []struct {
		what string
		have **model.Figure
		add  *model.Figure
	}{{"objective", &d.Claim.Objective, c.Objective}, {"lower bound", &d.Claim.LowerBound, c.LowerBound}} {
		switch have := *pair.have; {
		case pair.add == nil:
		case have == nil:
			*pair.have = pair.add
		case !have.Value.Equal(pair.add.Value):
			return fmt.Errorf("%s: the %s is claimed to be %s, and in another file %s: keep one", where, pair.what, pair.add, have)
		}
	}
	d.Claim.Optimal = d.Claim.Optimal || c.Optimal
	if c.Status != "" {
		d.Claim.Status, d.Claim.StatusOptimal = c.Status, meansOptimal(c.Status)
	}
	return nil
}
