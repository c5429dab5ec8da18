// Package content says what a file holds. Every reader returns these types, and
// every writer takes them.
package content

import (
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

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

	Meta string // the free-form section, as JSON
}

// Part is what one file, or one document of a YAML stream, gives to a case.
type Part struct {
	Where    string
	Name     string
	Meta     string
	Instance *Document // its Instance, Geometry and Demands
	Sections []string  // which of primal, dual, proof and claim it has
	// Bind reads all but the instance, which it needs for sizes and names.
	Bind func(*Document) error
	// AsSolution is a second reading of a file of bare integers, for an instance
	// with so many customers. Only the rest of the case can tell which is meant.
	AsSolution *Part
	Customers  int
	// Err says why the part cannot be read, unless asSolution stands in for it.
	Err error
}

// IndexByName maps each name to its place in the list.
func IndexByName(names []string) map[string]int {
	index := make(map[string]int, len(names))
	for k, name := range names {
		index[name] = k
	}
	return index
}
