namespace Workspaces.Api;

/// <summary>The steps of signing in and of changing a password, shared by the API and the console.</summary>
internal sealed class SignIn(IGrainFactory grains, Passwords passwords)
{
    public async Task<Result<SessionBody>> WithPassword(string login, string password)
    {
        var id = await grains.FindLogin(login);
        var hash = id is null ? null : await HashOf(id.Value);
        if (!await passwords.Verify(hash, password))
        {
            return StartSession.WrongLogin;
        }

        var (token, secret) = Token.Mint(TokenKind.Session, id!.Value.Value);
        var (session, refusal) = await grains.User(id.Value).Change(Caller.System, new StartSession(hash!, secret));
        return refusal is null ? new SessionBody(token, session.ExpiresAt, session.MustChangePassword) : StartSession.WrongLogin;
    }

    public async Task<Result<Done>> ChangePassword(Caller caller, string current, string replacement)
    {
        var hash = await HashOf(caller.UserId!.Value);
        if (!await passwords.Verify(hash, current))
        {
            return Grains.ChangePassword.WrongPassword;
        }

        return replacement == current
            ? Refusal.Invalid("newPassword", "It must differ from the current password.")
            : await grains.User(caller.UserId.Value).Change(caller, new ChangePassword(hash!, await passwords.Hash(replacement)));
    }

    private async Task<string?> HashOf(UserId id) => (await grains.User(id).Read(Caller.System, new ReadPasswordHash())).Value;
}
