using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;

namespace Windfall.Cluster.Tests.Rig;

/// <param name="Process">The sender's <c>service.instance.id</c>.</param>
internal sealed record Span(string Trace, string Id, string Parent, string Name, string Process, string Run);

/// <summary>Takes OTLP over HTTP, and reads the few fields that the tests need by their numbers in the protocol.</summary>
internal sealed class OtlpReceiver : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly ConcurrentQueue<(string Path, ByteString Body)> _requests = new();

    public OtlpReceiver()
    {
        _listener.Prefixes.Add($"{Endpoint}/");
        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Endpoint { get; } = $"http://127.0.0.1:{Bench.FreePort()}";

    /// <summary>If set, a request without this Authorization header gets 401.</summary>
    public string Token { get; init; }

    public Dictionary<string, string> Environment => new()
    {
        ["OTEL_EXPORTER_OTLP_ENDPOINT"] = Endpoint,
        ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
    };

    public List<Span> Spans => [.. Items("/v1/traces").Select(span =>
        new Span(Hex(span.Item, 1), Hex(span.Item, 2), Hex(span.Item, 4), Text(span.Item, 5), Attributes(span.Resource, 1)["service.instance.id"], Attributes(span.Item, 9).GetValueOrDefault("windfall.run.id")))];

    public HashSet<string> Metrics => [.. Items("/v1/metrics").Select(metric => Text(metric.Item, 1))];

    /// <summary>The attributes of each log record.</summary>
    public List<Dictionary<string, string>> Logs => [.. Items("/v1/logs").Select(record => Attributes(record.Item, 6))];

    public string Everything => string.Concat(_requests.Select(request => request.Body.ToString(System.Text.Encoding.Latin1)));

    public void Dispose() => _listener.Close();

    private static IEnumerable<ByteString> Fields(ByteString message, int number)
    {
        CodedInputStream input = message.CreateCodedInput();
        while (input.ReadTag() is not 0 and var tag)
        {
            if (tag == WireFormat.MakeTag(number, WireFormat.WireType.LengthDelimited))
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private static ByteString Field(ByteString message, int number) => Fields(message, number).FirstOrDefault(ByteString.Empty);

    private static string Text(ByteString message, int number) => Field(message, number).ToStringUtf8();

    private static string Hex(ByteString message, int number) => Convert.ToHexString(Field(message, number).Span);

    private static Dictionary<string, string> Attributes(ByteString message, int number) =>
        Fields(message, number).ToDictionary(pair => Text(pair, 1), pair => Text(Field(pair, 2), 1));

    /// <summary>All three signals nest alike: resources, their scopes, and those scopes' items.</summary>
    private IEnumerable<(ByteString Resource, ByteString Item)> Items(string path) =>
        from request in _requests
        where request.Path == path
        from sender in Fields(request.Body, 1)
        from scope in Fields(sender, 2)
        from item in Fields(scope, 2)
        select (Field(sender, 1), item);

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            HttpListenerContext call = await _listener.GetContextAsync();
            ByteString body = await ByteString.FromStreamAsync(call.Request.InputStream);
            if (Token is null || call.Request.Headers["Authorization"] == Token)
            {
                _requests.Enqueue((call.Request.Url!.AbsolutePath, body));
            }
            else
            {
                call.Response.StatusCode = (int)HttpStatusCode.Unauthorized;
            }

            call.Response.Close();
        }
    }
}
