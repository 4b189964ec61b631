using System.Globalization;

namespace Workspaces.Api;

/// <summary>How the console names a user.</summary>
internal static class People
{
    /// <summary>The best name to show to the other members of a workspace, who never see an unverified address.</summary>
    public static string PublicName(this UserProfile user) => user.DisplayName ?? user.Handle();

    /// <summary>What to type to mean them.</summary>
    public static string Handle(this UserProfile user) => user.Username?.Value ?? user.VerifiedEmail?.Value ?? user.Id.Value;

    public static bool AnswersTo(this UserProfile user, string login) =>
        user.Id.Value == login || user.Username?.Key == Text.Fold(login) || user.VerifiedEmail?.Key == Text.Fold(login);

    /// <summary>Any user at all, for a superadmin's form.</summary>
    public static async Task<UserProfile> FindUser(this IGrainFactory grains, string field, string? text)
    {
        var login = Validated(fields => fields.OptionalName(field, fields.Any(field, text), Limits.EmailLength))!;
        return await grains.FindLogin(login) is { } id && await grains.User(id).Profile() is { } user && user.AnswersTo(login)
            ? user
            : throw new RefusedException(Refusal.Invalid(field, T("No user has this username, address or id.")));
    }

    /// <summary>Names for ids that the visitor has been allowed to see. A deleted user is left out.</summary>
    public static async Task<Dictionary<string, string>> NamesOf(this IGrainFactory grains, IEnumerable<string?> ids) =>
        (await grains.Lists().Profiles([.. ids.Select(UserId.Parse).OfType<UserId>().Distinct()])).ToDictionary(user => user.Id.Value, PublicName);

    public static string Initials(string name) => string.Concat(name
        .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        .Where(word => char.IsLetterOrDigit(word, 0))
        .Take(2)
        .Select(word => StringInfo.GetNextTextElement(word).ToUpperInvariant())
        .DefaultIfEmpty("#"));
}
