package main

import (
	"cmp"
	"context"
	"log/slog"
	"time"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/localstack"
)

// stack is the private databases that this process supervises, if any.
type stack struct {
	folder    *localstack.Folder
	processes []*localstack.Process
}

// provide fills in the database URLs and the secret that settings leave out, from the data folder.
func (s *stack) provide(ctx context.Context, settings *configs.Settings, log *slog.Logger) (err error) {
	if settings.DatabaseURL != "" && settings.RedisURL != "" {
		return readSecret(settings)
	}
	if s.folder, err = localstack.Lock(settings.DataDir); err != nil {
		return err
	}
	if settings.Secret == "" {
		if settings.Secret, err = s.folder.Secret(); err != nil {
			return err
		}
	}
	for _, store := range []struct {
		url   *string
		start func(context.Context, *slog.Logger) (*localstack.Process, error)
	}{{&settings.RedisURL, s.folder.StartRedis}, {&settings.DatabaseURL, s.folder.StartPostgres}} {
		if *store.url != "" {
			continue
		}
		process, err := store.start(ctx, log)
		if err != nil {
			return err
		}
		s.processes, *store.url = append(s.processes, process), process.URL
	}
	return nil
}

// readSecret holds the folder's lock only for a moment, so nodes with outside databases can share a folder's media.
func readSecret(settings *configs.Settings) error {
	for attempt := 0; settings.Secret == ""; attempt++ {
		folder, err := localstack.Lock(settings.DataDir)
		if err == nil {
			defer folder.Close()
			settings.Secret, err = folder.Secret()
			return err
		}
		if _, _, settings.Secret, _ = localstack.Running(settings.DataDir); settings.Secret == "" {
			if attempt == 10 {
				return err
			}
			time.Sleep(100 * time.Millisecond)
		}
	}
	return nil
}

// borrow uses the private databases of a server that is running on the same data folder.
func borrow(settings *configs.Settings) {
	if databaseURL, redisURL, secret, ok := localstack.Running(settings.DataDir); ok {
		settings.DatabaseURL = cmp.Or(settings.DatabaseURL, databaseURL)
		settings.RedisURL = cmp.Or(settings.RedisURL, redisURL)
		settings.Secret = cmp.Or(settings.Secret, secret)
	}
}

func (s *stack) stop(log *slog.Logger) {
	for _, process := range s.processes {
		if err := process.Stop(); err != nil {
			log.Warn("a private database did not stop cleanly", "error", err)
		}
	}
	if s.folder != nil {
		s.folder.Close()
	}
}
