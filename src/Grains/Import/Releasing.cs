using Orleans.Core.Internal;

namespace Workspaces.Grains;

/// <summary>A large import touches more users and name claims than fit in memory until they fall idle, so it sends each away.</summary>
internal static class Releasing
{
    /// <summary>Long enough for the sweeper to have tended what was written. Leaving sooner is safe, but it would be loaded again.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    /// <summary>Nothing waits for it. A grain that is missed leaves when it falls idle.</summary>
    public static void Release(this IGrainFactory grains, IEnumerable<UserId> users, IEnumerable<EmailAddress> addresses) =>
        Later([.. users.Select(grains.User), .. addresses.Select(address => grains.Claim(address))]).Ignore();

    private static async Task Later(IAddressable[] grains)
    {
        await Task.Delay(Grace);
        await Task.WhenAll(grains.Select(grain => grain.AsReference<IGrainManagementExtension>().DeactivateOnIdle().AsTask()));
    }
}
