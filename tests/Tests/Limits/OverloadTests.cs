using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Workspaces.Tests;

public sealed class OverloadTests
{
    [Theory, InlineData(2_000, 100), InlineData(32, 1024 * 1024)]
    public async Task Past_its_bound_a_node_sheds_requests_at_once_and_then_recovers(int bound, int bodyBytes)
    {
        await using var service = new TestService
        {
            ConfigureServices = services => services.Configure<KestrelServerOptions>(kestrel => kestrel.Limits.MinRequestBodyDataRate = null),
        };
        await service.InitializeAsync();
        var body = "{}".PadRight(bodyBytes);
        await service.Restart();
        var unfinished = new List<TcpClient>();
        try
        {
            while (unfinished.Count < bound)
            {
                unfinished.Add(await Begin(service, bodyBytes));
            }

            var shed = await service.Key.With("Expect", "100-continue").Post("users", body);

            Assert.Equal(("503 overloaded", "1"), (shed.Outcome, shed.Header("Retry-After")));
            await service.Anonymous.Get("/healthz").Expect(200);
            await service.Key.Get("permissions").Expect(bodyBytes > 65_536 ? 200 : 503);
        }
        finally
        {
            unfinished.ForEach(connection => connection.Dispose());
        }

        await Eventually.Get(() => service.Key.With("Expect", "100-continue").Post("users", body), reply => reply.Status == 201);
    }

    /// <summary>A request that the service has in hand: it has asked for the body, which never comes.</summary>
    private static async Task<TcpClient> Begin(TestService service, int bodyBytes)
    {
        var connection = new TcpClient();
        await connection.ConnectAsync(service.Address.Host, service.Address.Port);
        await connection.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
            $"POST /api/v1/sessions HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\nContent-Length: {bodyBytes}\r\nExpect: 100-continue\r\n\r\n"));
        var answer = new byte["HTTP/1.1 100".Length];
        await connection.GetStream().ReadExactlyAsync(answer);
        Assert.Equal("HTTP/1.1 100", Encoding.ASCII.GetString(answer));
        return connection;
    }
}
