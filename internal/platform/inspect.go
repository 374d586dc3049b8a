package platform

import (
	"context"
	"encoding/hex"
	"errors"
	"log/slog"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/seal"
)

var errNoInstallation = errors.New("no Guildhall server has run on this database; correct GUILDHALL_DATABASE_URL")

// CheckInstallation refuses a database that no server has set up with this secret. Unlike Open, it changes nothing.
func CheckInstallation(ctx context.Context, databaseURL, secret string) error {
	keys, err := seal.New(secret)
	if err != nil {
		return err
	}
	db, err := database.Open(ctx, databaseURL, 1)
	if err != nil {
		return err
	}
	defer db.Close()
	var (
		migrated bool
		stored   string
	)
	if err = db.NewRaw("SELECT to_regclass('instance') IS NOT NULL").Scan(ctx, &migrated); migrated {
		err = db.NewRaw("SELECT secret_check FROM instance").Scan(ctx, &stored)
	}
	switch {
	case err != nil:
		return err
	case stored == "":
		return errNoInstallation
	case stored != secretCheck(keys):
		return errOtherSecret
	}
	return nil
}

// secretCheck is what a database keeps to recognise its secret by.
func secretCheck(keys *seal.Keys) string { return hex.EncodeToString(keys.Derive("check")) }

// RedisInUse reports whether a Redis holds an installation's events.
func RedisInUse(ctx context.Context, redisURL string, log *slog.Logger) (bool, error) {
	client, err := openRedis(ctx, redisURL, log)
	if err != nil {
		return false, err
	}
	defer client.Close()
	return events.HasStream(ctx, client)
}
