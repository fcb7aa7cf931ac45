using Bfdn.Hosting.Flashing;

namespace Bfdn.Tests.Flashing;

[TestClass]
public sealed class RuntimeFinderTests : IAsyncDisposable
{
    private const uint Needed = FlashFolder.NetChecksum;
    private const uint Later = 0x11111111;

    private readonly FlashFolder _folder = new();
    private readonly PackageService _service = new();
    private readonly List<double> _waits = [];

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return _service.DisposeAsync();
    }

    [TestMethod]
    public async Task The_newest_match_is_found_by_number_on_any_page_through_throttling_and_failures()
    {
        _service.Publish("1.17.0.100", Needed);
        _service.Publish("1.17.0.99", Needed);
        _service.Publish("1.17.0.500", Needed, target: "ESP32_PSRAM_REV0");
        _service.Publish("1.17.0.101", null);
        _service.Publish("1.18.0-preview.1", Needed);
        Array.ForEach([102, 103, 104, 105], build => _service.Publish($"1.17.0.{build}", Later));
        Array.ForEach(["429 7", "", "503", "502", "", "", "429 3"], _service.Mishaps.Enqueue);
        var runtime = await FindAsync();
        Assert.AreEqual("1.17.0.100", runtime.Version);
        Assert.IsTrue(File.Exists(Path.Combine(runtime.Archive!, "ESP32_PSRAM_REV3-1.17.0.100.zip")));
        CollectionAssert.AreEqual(new double[] { 7, 1, 2, 3 }, _waits);
    }

    [TestMethod]
    public async Task The_lock_holds_a_fleet_to_one_runtime_and_with_its_archive_needs_no_network()
    {
        _service.Publish("1.17.0.1", Needed);
        var first = await FindAsync();
        _service.Publish("1.17.0.2", Needed);
        var requests = _service.Requests;
        Assert.AreEqual(first, await FindAsync());
        Assert.AreEqual(requests, _service.Requests);

        var zip = Directory.GetFiles(first.Archive!).Single();
        var whole = File.ReadAllBytes(zip);
        File.WriteAllBytes(zip, whole[..^5]);
        Assert.AreEqual(first, await FindAsync());
        CollectionAssert.AreEqual(whole, File.ReadAllBytes(zip));

        Assert.AreEqual("1.17.0.2", (await FindAsync(version: "1.17.0.2")).Version);
        Assert.AreEqual(first, await FindAsync());
    }

    [TestMethod]
    public async Task New_packages_move_the_lock()
    {
        _service.Publish("1.17.0.1", Needed);
        _service.Publish("1.17.0.2", Later);
        Assert.AreEqual("1.17.0.1", (await FindAsync()).Version);
        _folder.WriteImage(Later);
        Assert.AreEqual("1.17.0.2", (await FindAsync()).Version);
        Assert.Contains("1.17.0.2", File.ReadAllText(_folder.Files.PathOf("runtime.lock.json")));
    }

    [TestMethod]
    public async Task With_no_match_the_package_is_named_and_runtimes_that_are_too_old_are_not_all_fetched()
    {
        for (var build = 0; build < 40; build++)
        {
            _service.Publish($"1.16.0.{build}", Later, core: 0x22222222);
        }

        _service.Publish("1.17.0.1", Later);
        Assert.Contains("For the newest, 1.17.0.1, update nanoFramework.System.Net in", await RefusalAsync());
        Assert.AreEqual(11, _service.Downloads);
        Assert.IsFalse(File.Exists(_folder.Files.PathOf("runtime.lock.json")));
        Assert.Contains("needs mscorlib with checksum 0x1549C856, and System.Net", await RefusalAsync("1.16.0.1"));
    }

    [TestMethod]
    [DataRow("500,500,500,500", "HTTP status 500")]
    [DataRow("404", "HTTP status 404")]
    [DataRow("429 1800", "try again in 1800 s")]
    [DataRow("html", "did not answer with a list")]
    [DataRow(",damaged", "arrived damaged")]
    [DataRow(",403", "HTTP status 403")]
    public async Task A_service_that_fails_is_named_and_no_older_runtime_is_taken_in_silence(string mishaps, string message)
    {
        _service.Publish("1.17.0.1", Needed);
        _service.Publish("1.17.0.2", Needed);
        Array.ForEach(mishaps.Split(','), _service.Mishaps.Enqueue);
        Assert.Contains(message, await RefusalAsync());
        Assert.IsFalse(File.Exists(_folder.Files.PathOf("runtime.lock.json")));
    }

    [TestMethod]
    [DataRow(null, "no runtime is published for the target")]
    [DataRow("{", "is damaged")]
    [DataRow("""{"format": 1, "runtimes": {"ESP32_PSRAM_REV3": {"version": "../x", "sha256": "00"}}}""", "is damaged")]
    [DataRow("""{"format": 1, "runtimes": {"ESP32_PSRAM_REV3": {"version": "1.2.3.4", "sha256": "00"}}}""", "no longer published")]
    public async Task An_empty_list_and_a_lock_that_cannot_be_kept_are_named(string? locked, string message)
    {
        if (locked is not null)
        {
            _folder.Files.Write("runtime.lock.json", locked);
        }

        Assert.Contains(message, await RefusalAsync());
    }

    [TestMethod]
    public async Task A_named_runtime_that_is_not_listed_is_left_to_nanoff() => Assert.IsNull((await FindAsync("1.2.3.4")).Archive);

    private async Task<string> RefusalAsync(string? version = null) =>
        (await Assert.ThrowsExactlyAsync<InputException>(() => FindAsync(version))).Message;

    private async Task<Runtime> FindAsync(string? version = null)
    {
        Task Wait(TimeSpan time)
        {
            _waits.Add(time.TotalSeconds);
            return Task.CompletedTask;
        }

        using var feed = new RuntimeFeed(_service.Url, Wait, CancellationToken.None);
        var finder = new RuntimeFinder(_folder.Files.Folder, Flasher.DefaultTarget, _folder.Image, feed, TextWriter.Null);
        return await (version is null ? finder.FindAsync() : finder.TakeAsync(version));
    }
}
