package models

import "embed"

// Migrations holds the schema as numbered SQL files. A released file never changes.
//
//go:embed migrations/*.sql
var Migrations embed.FS
