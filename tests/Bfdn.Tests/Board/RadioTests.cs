using Bfdn.Robot.Link;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed class RadioTests
{
    [TestMethod]
    public void Waits_double_up_to_a_limit_and_differ_between_robots()
    {
        List<int> Waits(int seed)
        {
            var (now, dials) = (0, new List<int>());
            var radio = new Radio(new FakeLink { BrokerUp = false, Dialled = () => dials.Add(now) }, new FakePanel(), seed);
            for (; dials.Count < 10; now++)
            {
                radio.Step(1, mayBlock: true);
            }

            return [.. dials.Zip(dials.Skip(1), (earlier, later) => later - earlier)];
        }

        foreach (var (index, wait) in Waits(1).Index())
        {
            var longest = Math.Min(500 << index, 16_000);
            Assert.IsInRange(longest / 2, longest, wait);
        }

        CollectionAssert.AreNotEqual(Waits(1), Waits(2));
    }

    [TestMethod]
    [DataRow(true, 1)]
    [DataRow(false, 2)]
    public void A_link_that_looks_open_is_dialled_again_only_if_nothing_answers(bool answers, int expectedDials)
    {
        var dials = 0;
        var link = new FakeLink { Dialled = () => dials++ };
        link.Delivered = answers ? link.Post : _ => { };
        var radio = new Radio(link, new FakePanel(), 1);
        for (var second = 0; second < 20; second++)
        {
            radio.Step(1000, mayBlock: true);
            radio.Send([1], 1, wantsAnswer: true);
            radio.Take();
        }

        Assert.AreEqual(expectedDials, dials);
    }

    [TestMethod]
    public void A_refused_client_is_closed_at_once_and_the_console_says_why()
    {
        var link = new FakeLink { BrokerUp = false };
        var panel = new FakePanel();
        new Radio(link, panel, 1).Step(0, mayBlock: true);
        Assert.AreEqual(("cannot connect: refused", false), (Assert.ContainsSingle(panel.Lines), link.HoldsClient));
    }

    [TestMethod]
    public void A_publish_that_throws_leads_to_a_new_session()
    {
        var radio = new Radio(new FakeLink { Delivered = _ => throw new IOException("queue full") }, new FakePanel(), 1);
        radio.Step(0, mayBlock: true);
        radio.Send([1], 1, wantsAnswer: true);
        Assert.IsFalse(radio.IsUp);
        radio.Step(500, mayBlock: true);
        Assert.IsTrue(radio.IsUp);
    }

    [TestMethod]
    public void A_full_inbox_keeps_the_newest_messages_in_order()
    {
        var received = new ReceiveQueue();
        for (byte number = 0; number < 20; number++)
        {
            received.Post([number]);
        }

        for (byte number = 4; number < 20; number++)
        {
            Assert.AreEqual(number, received.Take()![0]);
        }

        Assert.IsNull(received.Take());
    }
}
