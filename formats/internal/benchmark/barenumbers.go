package benchmark

import (
	"context"
	"fmt"
	"strings"

	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/source"
)

// IsBareNumbers reports whether the text starts with two blank-separated numbers,
// as an OR-Library instance and a .opt file do.
func IsBareNumbers(head string) bool {
	const enough = 200 // bytes, for two sizes or two facilities
	words := strings.Fields(head[:min(len(head), enough)])
	return len(words) >= 2 && source.IsNumber(words[0]) && source.IsNumber(words[1])
}

// ReadBareNumbers reads a file of numbers alone. It may be an OR-Library instance
// or a .opt solution, and a few files can be either.
func ReadBareNumbers(ctx context.Context, r *source.Reader, src source.File) (*content.Part, error) {
	opt, optErr := source.Scan(r, src, readOpt)
	doc, err := readORLibrary(ctx, r, src)
	switch {
	case optErr != nil && err == nil:
		return &content.Part{Where: src.Name, Instance: doc}, nil
	case optErr != nil && opt.sizesFirst:
		return nil, err
	case optErr != nil:
		return nil, fmt.Errorf("%w\n(That is as a .opt solution. As an OR-Library instance: %w. A bare cost matrix goes under costs.file in a document.)", optErr, err)
	case err != nil && !opt.sizesFirst:
		return opt.part(src.Name), nil
	}
	// The file is a valid solution, and is or starts like an instance. Merging decides.
	if err != nil {
		doc = nil
	}
	return &content.Part{Where: src.Name, Instance: doc, Err: err, AsSolution: opt.part(src.Name), Customers: len(opt.assignment)}, nil
}
