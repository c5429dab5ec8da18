package document

import (
	"cmp"
	"context"
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/formats/internal/table"
	"github.com/dualgap/dualgap/model"
)

// readInstance reads a document's instance section.
func readInstance(ctx context.Context, v value, base int) (*content.Document, error) {
	f, err := v.fields("fixed_costs", "costs", "file", "points", "facility_points", "customer_points",
		"scale", "rounding", "decimals", "distance", "demands", "facilities", "customers")
	if err != nil {
		return nil, err
	}
	doc, err := readCosts(ctx, v, f)
	if err != nil {
		return nil, err
	}
	in := doc.Instance
	m, n := in.Size()
	if err := cmp.Or(readNames(f["facilities"], facilityAxis(m, base, nil), &in.Facilities),
		readNames(f["customers"], customerAxis(n, base, nil), &in.Customers)); err != nil {
		return nil, err
	}
	switch fixed := f["fixed_costs"]; {
	case fixed.present() && in.Fixed != nil:
		return nil, fixed.errorf("the file has fixed costs of its own: drop these")
	case fixed.present():
		if in.Fixed, err = readFixedCosts(fixed, facilityAxis(m, base, in.Facilities)); err != nil {
			return nil, err
		}
	case in.Fixed == nil:
		return nil, v.errorf("fixed_costs is missing: give one for each facility, or one number for all")
	}
	if demands := f["demands"]; demands.present() {
		if err := applyDemands(doc, demands, customerAxis(n, base, in.Customers)); err != nil {
			return nil, err
		}
	}
	return doc, v.wrap(in.Validate())
}

// readCosts reads the costs, from whichever one source the section has.
func readCosts(ctx context.Context, v value, f fields) (*content.Document, error) {
	hasPoints := f["points"].present() || f["facility_points"].present() || f["customer_points"].present()
	sources := 0
	for _, present := range []bool{f["costs"].present(), f["file"].present(), hasPoints} {
		if present {
			sources++
		}
	}
	if sources != 1 {
		return nil, v.errorf("give exactly one of costs, file and points")
	}
	if hasPoints {
		return readGeometry(ctx, v, f)
	}
	for _, key := range []string{"scale", "rounding", "decimals", "distance"} {
		if f[key].present() {
			return nil, f[key].errorf("this applies to points only: drop it")
		}
	}
	var layout table.Layout
	if fixed := f["fixed_costs"]; fixed.present() && fixed.Kind != yaml.ScalarNode {
		layout.Rows = len(fixed.Content)
	}
	switch costs := f["costs"]; {
	case !costs.present():
		return readInstanceFile(ctx, v, f, layout)
	case costs.Kind == yaml.MappingNode && costs.Style&yaml.TaggedStyle == 0:
		return readCostsFile(ctx, costs, layout)
	default:
		return readMatrix(costs)
	}
}

func readMatrix(v value) (*content.Document, error) {
	if err := v.expect(yaml.SequenceNode, "a list with a row of costs for each facility, or {file: PATH}"); err != nil {
		return nil, err
	}
	m, n := len(v.Content), 0
	if m > 0 {
		first := v.item(0)
		if err := first.expect(yaml.SequenceNode, "a row of costs, such as [1, 2, 9]"); err != nil {
			return nil, err
		}
		n = len(first.Content)
	}
	costs, err := v.file.reader.NewMatrix(m, n)
	if err != nil {
		return nil, v.wrap(err)
	}
	customers := customerAxis(n, 1, nil)
	customers.many = "customers in the first row"
	err = eachCell(v, facilityAxis(m, 1, nil), customers, false, value.number, costs.Set)
	return &content.Document{Case: model.Case{Instance: &model.Instance{Costs: costs}}}, err
}

// readCostsFile reads costs: {file: PATH}, which is always a table.
func readCostsFile(ctx context.Context, v value, layout table.Layout) (*content.Document, error) {
	f, err := v.fields("file", "header", "labels", "decimal")
	if err != nil {
		return nil, err
	}
	if layout.Header, err = f["header"].optionalBoolean(); err != nil {
		return nil, err
	}
	if layout.Labels, err = f["labels"].optionalBoolean(); err != nil {
		return nil, err
	}
	switch mark, err := f["decimal"].text(); {
	case mark == "." || mark == ",":
		layout.Decimal = mark[0]
	case mark != "" || err != nil:
		return nil, f["decimal"].errorf(`write "." or ","`)
	}
	src, err := f.reference(v)
	if err != nil {
		return nil, err
	}
	data, err := v.file.reader.Text(ctx, src)
	if err != nil {
		return nil, err
	}
	return table.Read(v.file.reader, src, data, layout)
}

// readInstanceFile reads file: PATH, which may be in any format that holds costs.
func readInstanceFile(ctx context.Context, v value, f fields, layout table.Layout) (*content.Document, error) {
	src, err := f.reference(v)
	if err != nil {
		return nil, err
	}
	inner, err := v.file.reader.Nested(src)
	if err != nil {
		return nil, f["file"].wrap(err)
	}
	if !f["fixed_costs"].present() {
		parts, err := v.file.links.Read(ctx, inner, src)
		if err != nil {
			return nil, err
		}
		return v.file.links.MergeInstances(parts)
	}
	// Only a table can lack fixed costs.
	data, err := inner.Text(ctx, src)
	if err != nil {
		return nil, err
	}
	doc, err := table.Read(inner, src, data, layout)
	if err == nil {
		return doc, nil
	}
	// If the file is another kind of instance, return it: the caller then reports that
	// the fixed costs are given twice, which is more useful than the table's error.
	parts, otherErr := v.file.links.Read(ctx, inner, src)
	if otherErr == nil && parts[0].Instance != nil && parts[0].Instance.Instance.Fixed != nil {
		return parts[0].Instance, nil
	}
	return nil, err
}

func readNames(v value, a axis, names *[]string) error {
	if !v.present() {
		return nil
	}
	*names = make([]string, a.size)
	seen := map[string]bool{}
	if a.size == 1 && v.Kind == yaml.ScalarNode {
		(*names)[0] = v.Value
		return nil
	}
	if err := v.expect(yaml.SequenceNode, "a list with a name for each "+a.one); err != nil {
		return err
	}
	if len(v.Content) != a.size {
		return v.errorf("this has %d names, but there are %d %s: give one for each", len(v.Content), a.size, a.many)
	}
	for k := range a.size {
		item := v.item(k)
		name, err := item.scalar("a name")
		switch {
		case err != nil:
			return err
		case name == "" || item.Tag == nullTag:
			return item.errorf("a name is missing: give each %s one, in quotes if it looks like null", a.one)
		case seen[name]:
			return item.errorf("two %s are named %.40q: make the names differ", a.many, name)
		}
		(*names)[k] = name
		seen[name] = true
	}
	return nil
}

func readFixedCosts(v value, facilities axis) ([]exact.Num, error) {
	read := func(entry value) (exact.Num, error) {
		f, err := entry.number()
		if f.Sign() < 0 {
			err = entry.wrap(source.NegativeFixedCost(f))
		}
		return f, err
	}
	if v.Kind != yaml.ScalarNode {
		return facilities.vector(v, false, read)
	}
	f, err := read(v)
	return slices.Repeat([]exact.Num{f}, facilities.size), err
}

// applyDemands multiplies each customer's costs by its demand.
func applyDemands(doc *content.Document, v value, customers axis) error {
	demands, err := customers.vector(v, false, func(entry value) (exact.Num, error) {
		d, err := entry.number()
		if d.Sign() < 0 {
			err = entry.errorf("the demand %s is negative: give 0 or more", d.Brief())
		}
		return d, err
	})
	if err != nil {
		return err
	}
	costs := doc.Instance.Costs
	width, _, _ := costs.Width()
	width = source.Product(width, exact.WidthOf(demands...))
	if err := v.file.reader.Budget.SpendOnWideCosts(costs, width, doc.Geometry != nil); err != nil {
		return v.wrap(err)
	}
	if doc.Demands != nil { // a Geometry with one set of demands cannot describe costs that are weighted twice
		doc.Geometry = nil
	}
	doc.Demands = demands
	for i := range doc.Instance.Fixed {
		for j, d := range demands {
			costs.Set(i, j, costs.At(i, j).Mul(d))
		}
	}
	return nil
}
