package account

import (
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) identityRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /identities", a.listIdentities, httpapi.Doc("List the caller's identities."))
	httpapi.Handle(r, "POST /identities", a.createIdentity, httpapi.Created, httpapi.Doc("Create an identity."))
	httpapi.Handle(r, "PUT|PATCH /identities/:identity", a.updateIdentity, httpapi.Doc("Change an identity."))
	httpapi.Handle(r, "POST|PUT|PATCH /identities/:identity/default", a.setDefaultIdentity,
		httpapi.Doc("Make an identity the default."))
	httpapi.Handle(r, "DELETE /identities/:identity", a.deleteIdentity, httpapi.Doc("Delete an identity."))

	httpapi.Handle(r, "PUT|PATCH /me/profile", a.updateProfile, httpapi.Doc("Change the caller's profile or handle."))
	httpapi.Handle(r, "GET /accounts/:account/profile", a.profile, httpapi.Doc("Get an account's public profile."))
	httpapi.Handle(r, "GET /accounts/by-handle/:handle", a.profileByHandle, httpapi.Doc("Find a profile by handle."))
}

type identityRequest struct {
	DisplayName models.Optional[string]            `json:"displayName"`
	AvatarURL   models.Optional[string]            `json:"avatarUrl"`
	Pronouns    models.Optional[string]            `json:"pronouns"`
	Color       models.Optional[string]            `json:"color"`
	Bio         models.Optional[string]            `json:"bio"`
	ProxyTags   models.Optional[[]models.ProxyTag] `json:"proxyTags"`
}

func (in identityRequest) patch() identity.Patch {
	return identity.Patch{ProxyTags: in.ProxyTags, Look: identity.Look{
		Name: in.DisplayName, AvatarURL: in.AvatarURL, Bio: in.Bio, Pronouns: in.Pronouns, Color: in.Color,
	}}
}

func (a *api) listIdentities(c *httpapi.Call, _ httpapi.None) ([]view.Identity, error) {
	own, err := a.Identities.ProfileOf(c, c.Actor.Account)
	return shape.List(own.Identities, a.view.Identity), err
}

func (a *api) createIdentity(c *httpapi.Call, in identityRequest) (view.Identity, error) {
	return shape.One(a.view.Identity)(a.Identities.Create(c, c.Actor, in.patch()))
}

func (a *api) updateIdentity(c *httpapi.Call, in identityRequest) (view.Identity, error) {
	return shape.One(a.view.Identity)(a.Identities.Update(c, c.Actor, c.ID("identity"), in.patch()))
}

func (a *api) setDefaultIdentity(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Identities.SetDefault(c, c.Actor, c.ID("identity")))
}

func (a *api) deleteIdentity(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Identities.Delete(c, c.Actor, c.ID("identity")))
}

type profileRequest struct {
	Handle   models.Optional[string] `json:"handle"`
	Name     models.Optional[string] `json:"systemName"`
	Avatar   models.Optional[string] `json:"systemAvatar"`
	Bio      models.Optional[string] `json:"systemBio"`
	Pronouns models.Optional[string] `json:"systemPronouns"`
	Color    models.Optional[string] `json:"systemColor"`
}

func (a *api) updateProfile(c *httpapi.Call, in profileRequest) (view.PublicProfile, error) {
	look := identity.Look{Name: in.Name, AvatarURL: in.Avatar, Bio: in.Bio, Pronouns: in.Pronouns, Color: in.Color}
	patch := identity.ProfilePatch{Look: look, Handle: in.Handle}
	return shape.One(a.view.PublicProfile)(a.Identities.UpdateProfile(c, c.Actor, patch))
}

func (a *api) profile(c *httpapi.Call, _ httpapi.None) (view.PublicProfile, error) {
	return shape.One(a.view.PublicProfile)(a.Identities.Profile(c, c.ID("account")))
}

func (a *api) profileByHandle(c *httpapi.Call, _ httpapi.None) (view.PublicProfile, error) {
	return shape.One(a.view.PublicProfile)(a.Identities.ProfileByHandle(c, c.Param("handle")))
}
