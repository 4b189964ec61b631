namespace Workspaces.Api;

/// <summary>Issues and uses setup links, for the API and the console. A link's token is made here and goes no further than the caller.</summary>
internal sealed class SetupLinks(IGrainFactory grains, Passwords passwords, PublicUrl url)
{
    public const string PagePath = "/setup";

    /// <summary>The answer has a link when the user has a login and the caller is a superadmin's session.</summary>
    public Task<Result<UserWithLinkBody>> CreateUser(Caller caller, UserId id, UserEdit edit) => Issue(caller, id, issue => new CreateUserWithLink(new(edit), issue));

    public Task<Result<UserWithLinkBody>> Issue(Caller caller, UserId id) => Issue(caller, id, issue => issue);

    /// <summary>Whose link it is, without using it up.</summary>
    public async Task<Result<UserProfile>> Open(string link) =>
        Token.Parse(link) is { Kind: TokenKind.SetupLink } token
        && await grains.User(new(token.Holder)).Read(Caller.System, new ReadSetupLink(token.Hash)) is { Refusal: null } user
            ? user
            : SetupLink.Expired;

    public async Task<Result<SessionBody>> Use(string link, string password, Device device)
    {
        var (user, dead) = await Open(link);
        if (dead is not null)
        {
            return dead;
        }

        var (token, secret) = Token.Mint(TokenKind.Session, user.Id.Value);
        var use = new UseSetupLink(Token.Parse(link)!.Value.Hash, await passwords.Hash(password), new(secret, device));
        var (session, refusal) = await grains.User(user.Id).Change(Caller.System, use);
        return refusal is null ? SessionBody.Of(token, session) : refusal;
    }

    private async Task<Result<UserWithLinkBody>> Issue(Caller caller, UserId id, Func<IssueSetupLink, UserChange<UserWithLink>> change)
    {
        var (token, hash) = Token.Mint(TokenKind.SetupLink, id.Value);
        var (user, refusal) = await grains.User(id).Change(caller, change(new(hash)));
        if (refusal is not null)
        {
            return refusal;
        }

        var body = new UserWithLinkBody(UserBody.Of(user.Profile));
        return user.SetupExpiresAt is null ? body : body with { SetupToken = token, SetupUrl = url.Of($"{PagePath}?token={token}"), SetupExpiresAt = user.SetupExpiresAt };
    }
}
