package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"strings"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"github.com/minio/minio-go/v7/pkg/s3utils"
)

// bucketAttempts keeps an outage from holding a request for its whole time.
const bucketAttempts = 3

// errBucketURL never quotes the URL, which may hold a secret.
var errBucketURL = errors.New("GUILDHALL_MEDIA_URL must have the form " +
	"s3://[key:secret@]bucket[/prefix][?endpoint=https://host[:port]&region=name]")

type bucket struct {
	client       *minio.Client
	name, prefix string
}

func openBucket(address string) (Store, error) {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Port() != "" || s3utils.CheckValidBucketName(parsed.Host) != nil {
		return nil, errBucketURL
	}
	query := parsed.Query()
	for name := range query {
		if name != "endpoint" && name != "region" {
			return nil, errBucketURL
		}
	}
	endpoint, err := url.Parse(cmp.Or(query.Get("endpoint"), "https://s3.amazonaws.com"))
	if err != nil || endpoint.Scheme != "https" && endpoint.Scheme != "http" {
		return nil, errBucketURL
	}
	keys := credentials.NewChainCredentials([]credentials.Provider{
		&credentials.EnvAWS{}, &credentials.FileAWSCredentials{},
	})
	if secret, given := parsed.User.Password(); given {
		keys = credentials.NewStaticV4(parsed.User.Username(), secret, "")
	}
	b := &bucket{name: parsed.Host, prefix: strings.TrimPrefix(strings.Trim(parsed.Path, "/")+"/", "/")}
	b.client, err = minio.New(endpoint.Host, &minio.Options{
		Creds: keys, Secure: endpoint.Scheme == "https", Region: query.Get("region"), MaxRetries: bucketAttempts,
	})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errBucketURL, err)
	}
	return b, nil
}

func (b *bucket) Put(ctx context.Context, key string, content io.Reader, size int64) error {
	// An MD5 checks the bytes on every S3 clone, where signed chunks do not.
	options := minio.PutObjectOptions{DisableMultipart: true, DisableContentSha256: true, SendContentMd5: true}
	_, err := b.client.PutObject(ctx, b.name, b.prefix+key, content, size, options)
	return err
}

func (b *bucket) Get(ctx context.Context, key string) (io.ReadSeekCloser, error) {
	object, err := b.client.GetObject(ctx, b.name, b.prefix+key, minio.GetObjectOptions{})
	if err != nil {
		return nil, err
	}
	if _, err := object.Stat(); err != nil { // GetObject itself sends nothing.
		object.Close()
		if minio.ToErrorResponse(err).Code == minio.NoSuchKey {
			return nil, fs.ErrNotExist
		}
		return nil, err
	}
	return object, nil
}

func (b *bucket) Delete(ctx context.Context, key string) error {
	return b.client.RemoveObject(ctx, b.name, b.prefix+key, minio.RemoveObjectOptions{})
}

func (b *bucket) Walk(ctx context.Context, visit func(key string, size int64) error) error {
	for object := range b.client.ListObjectsIter(ctx, b.name,
		minio.ListObjectsOptions{Prefix: b.prefix, Recursive: true}) {
		if object.Err != nil {
			return object.Err
		}
		if err := visit(strings.TrimPrefix(object.Key, b.prefix), object.Size); err != nil {
			return err
		}
	}
	return ctx.Err()
}
