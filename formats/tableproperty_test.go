package formats_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dualgap/dualgap/formats"
)

// drawnTables is a random instance, and the files and keys that hold it.
type drawnTables struct {
	*rand.Rand
	facilities, customers []string
	// want holds each fixed cost under its facility, and each cost under "facility customer".
	want  map[string]string
	keys  map[string]string
	files []string
}

func pickOne[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func shuffle[T any](r *rand.Rand, list []T) []T {
	list = slices.Clone(list)
	r.Shuffle(len(list), func(a, b int) { list[a], list[b] = list[b], list[a] })
	return list
}

func (d *drawnTables) drawLabels(names string, firstCode int) []string {
	labels := strings.Fields(names)[:2+d.IntN(4)]
	if first := pickOne(d.Rand, 0, 0, 1, firstCode); first > 0 {
		for k := range labels {
			labels[k] = strconv.Itoa(first + k)
		}
	}
	return labels
}

func drawInstance(r *rand.Rand) *drawnTables {
	d := &drawnTables{Rand: r, want: map[string]string{}, keys: map[string]string{}}
	d.facilities = d.drawLabels("Alder Birch Cedar Elm Fir", 101)
	d.customers = d.drawLabels("Pike Quay Reed Spur Tarn", 501)
	forbids := d.IntN(4) == 0
	for i, facility := range d.facilities {
		d.want[facility] = strconv.Itoa(d.IntN(90))
		for _, customer := range d.customers {
			d.want[facility+" "+customer] = strconv.Itoa(d.IntN(40)) + pickOne(r, "", "", ".5")
			if forbids && i > 0 && customer != d.customers[0] && d.IntN(3) == 0 {
				d.want[facility+" "+customer] = "inf"
			}
		}
	}
	return d
}

// addStray may add a column that is no part of the instance. It returns its heading.
func (d *drawnTables) addStray(rows [][]string) []string {
	if d.IntN(2) == 0 {
		return nil
	}
	heading := pickOne(d.Rand, "capacity", "Supply (t)", "latitude", "Total", "id", "notes", "population", "maxCapacity", "annual_demand")
	rows[0] = append(rows[0], heading)
	for k := 1; k < len(rows); k++ {
		cell := strconv.Itoa(1000 + d.IntN(9000))
		if heading == "notes" {
			cell = pickOne(d.Rand, "fine", "see above")
		}
		rows[k] = append(rows[k], cell)
	}
	return []string{heading}
}

// write shuffles the columns, and the rows below the header.
func (d *drawnTables) write(name string, rows [][]string) {
	delimiter, order := pickOne(d.Rand, ",", ";", "\t"), d.Perm(len(rows[0]))
	text := pickOne(d.Rand, "", "", "Plan for next year\n\n")
	for _, row := range slices.Concat(rows[:1], shuffle(d.Rand, rows[1:])) {
		cells := make([]string, len(row))
		for k, from := range order {
			cells[k] = row[from]
		}
		text += strings.Join(cells, delimiter) + "\n"
	}
	if delimiter == ";" {
		text = strings.ReplaceAll(text, ".", ",")
	}
	d.files = append(d.files, "+"+name, text)
}

// writeTables writes the instance in a layout. If declared is set, the keys say all about it.
func (d *drawnTables) writeTables(layout string, declared bool) {
	forbidden, currency := pickOne(d.Rand, "inf", ""), pickOne(d.Rand, "", "", "$")
	cell := func(key string) string {
		if d.want[key] == "inf" {
			return forbidden
		}
		return currency + d.want[key]
	}
	fixedInside := layout != "pairs" && d.IntN(2) == 0
	rows := [][]string{{"site", "zone", "distance"}}
	keys := "facility: site, customer: zone, value: distance"
	if layout == "pairs" {
		for _, facility := range d.facilities {
			for _, customer := range d.customers {
				if cost := cell(facility + " " + customer); cost != "" {
					rows = append(rows, []string{facility, customer, cost})
				}
			}
		}
	} else {
		rows, keys = d.matrix(layout, fixedInside, cell)
	}
	if strays := d.addStray(rows); strays != nil {
		keys += fmt.Sprintf(", ignore: %q", strays)
	}
	d.write("costs", rows)
	switch {
	case declared:
		d.keys["costs"] = "{file: costs, missing: forbidden, " + keys + "}"
	case d.IntN(2) == 0:
		d.keys["costs"] = "{file: costs}"
	default:
		d.keys["file"] = "costs"
	}
	if fixedInside {
		return
	}
	rents := [][]string{{"site", "rent"}}
	for _, facility := range d.facilities {
		rents = append(rents, []string{facility, cell(facility)})
	}
	d.addStray(rents)
	d.write("rents", rents)
	d.keys["fixed_costs"] = "{file: rents}"
	if declared {
		d.keys["fixed_costs"] = "{file: rents, value: rent}"
	}
}

// matrix returns the rows of a matrix, and the keys that declare it.
func (d *drawnTables) matrix(layout string, withFixed bool, cell func(key string) string) (rows [][]string, keys string) {
	rows = [][]string{append([]string{"site"}, d.customers...)}
	for _, facility := range d.facilities {
		row := []string{facility}
		for _, customer := range d.customers {
			row = append(row, cell(facility+" "+customer))
		}
		if withFixed {
			row = append(row, cell(facility))
		}
		rows = append(rows, row)
	}
	if withFixed {
		rows[0] = append(rows[0], pickOne(d.Rand, "fixed_cost", "Fixed cost (USD)"))
	}
	if layout == "facilities" {
		return rows, "rows: facilities, label: site"
	}
	rows[0][0] = "customer"
	transposed := make([][]string, len(rows[0]))
	for _, row := range rows {
		for k, text := range row {
			transposed[k] = append(transposed[k], text)
		}
	}
	return transposed, "rows: customers, label: customer"
}

// byLabel returns what an instance holds, in the form of drawnTables.want.
func byLabel(doc *formats.Document) map[string]string {
	label := func(names []string, k int) string {
		if names == nil {
			return strconv.Itoa(k + 1)
		}
		return names[k]
	}
	in, got := doc.Instance, map[string]string{}
	m, n := in.Size()
	for i := range m {
		got[label(in.Facilities, i)] = in.Fixed[i].String()
		for j := range n {
			cost := "inf"
			if !in.Forbidden(i, j) {
				cost = in.Costs.At(i, j).String()
			}
			got[label(in.Facilities, i)+" "+label(in.Customers, j)] = cost
		}
	}
	return got
}

func TestEveryTableIsReadRightlyOrRefused(t *testing.T) {
	const draws = 200
	for _, c := range []struct {
		layout   string
		declared bool
		// The least percentages that are read at once, and that are read with a refusal's advice too.
		read, advised int
	}{
		{"facilities", true, 100, 100}, {"customers", true, 100, 100}, {"pairs", true, 100, 100},
		{"facilities", false, 45, 100}, {"customers", false, 20, 100}, {"pairs", false, 45, 100},
	} {
		read, advised := 0, 0
		for seed := range uint64(draws) {
			d := drawInstance(rand.New(rand.NewPCG(seed, 12)))
			d.writeTables(c.layout, c.declared)
			loadWith := func(document string) (*formats.Document, error) {
				return load(t, formats.Options{}, append([]string{"case", document}, d.files...)...)
			}
			isRight := func(document string) bool {
				doc, err := loadWith(document)
				return err == nil && maps.Equal(byLabel(doc), d.want)
			}
			doc, err := loadWith(instanceOf(d.keys))
			switch {
			case err == nil && maps.Equal(byLabel(doc), d.want):
				read++
			case err == nil:
				t.Errorf("%v %q is misread as %s", d.keys, d.files, describe(doc))
			case slices.ContainsFunc(advisedDocuments(err, d.keys), isRight):
				advised++
			}
		}
		t.Logf("%+v: of %d, %d are read, and %d more by the advice", c, draws, read, advised)
		if 100*read < c.read*draws || 100*(read+advised) < c.advised*draws {
			t.Errorf("%+v: too few are read", c)
		}
	}
}
