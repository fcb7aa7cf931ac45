using System.Collections;
using MQTTnet;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Bfdn.Hosting.Mqtt;

/// <summary>
/// Delivers requests and replies in the embedded broker by looking their topic up. MQTTnet asks every session about every
/// message, so a fleet's cost would grow with its square. Attach it last: it follows what earlier handlers have allowed.
/// </summary>
internal sealed class TopicRouter
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Subscriber> _byClient = [];
    private readonly Dictionary<string, HashSet<Subscriber>> _byTopic = [];
    private readonly Dictionary<string, HashSet<Subscriber>> _byWildcard = [];
    private readonly HashSet<Subscriber> _reached = [];

    public void Attach(MqttServer server)
    {
        server.InterceptingSubscriptionAsync += asked =>
            asked.ProcessSubscription ? Locked(() => Add(asked.Session, asked.TopicFilter.Topic)) : Task.CompletedTask;
        server.InterceptingUnsubscriptionAsync += asked => Locked(() => Remove(_byClient.GetValueOrDefault(asked.ClientId), asked.Topic));

        // A session is known by its items. One that is replaced by a clean one is never reported as deleted.
        server.ClientConnectedAsync += client => Locked(() => Forget(client.ClientId, items => items != client.SessionItems));
        server.SessionDeletedAsync += session => Locked(() => Forget(session.Id, items => items == session.SessionItems));
        server.InterceptingPublishAsync += sent =>
        {
            if (sent is
                {
                    ProcessPublish: true,
                    ApplicationMessage: { Retain: false, QualityOfServiceLevel: MqttQualityOfServiceLevel.AtMostOnce } message
                }
                && message.Topic.StartsWith("bfdn/", StringComparison.Ordinal))
            {
                sent.ProcessPublish = false;
                Deliver(message);
            }

            return Task.CompletedTask;
        };
    }

    private Task Locked(Action change)
    {
        lock (_gate)
        {
            change();
        }

        return Task.CompletedTask;
    }

    private Dictionary<string, HashSet<Subscriber>> IndexOf(string filter) =>
        filter.AsSpan().ContainsAny('+', '#') ? _byWildcard : _byTopic;

    private void Add(MqttSessionStatus session, string filter)
    {
        _byClient.TryAdd(session.Id, new Subscriber(session));
        IndexOf(filter).TryAdd(filter, []);
        IndexOf(filter)[filter].Add(_byClient[session.Id]);
        _byClient[session.Id].Filters.Add(filter);
    }

    private void Remove(Subscriber? subscriber, string filter)
    {
        if (subscriber is not null && subscriber.Filters.Remove(filter)
            && IndexOf(filter)[filter] is var others && others.Remove(subscriber) && others.Count == 0)
        {
            IndexOf(filter).Remove(filter);
        }
    }

    private void Forget(string clientId, Func<IDictionary, bool> hasEnded)
    {
        if (_byClient.TryGetValue(clientId, out Subscriber? subscriber) && hasEnded(subscriber.Session.Items))
        {
            Array.ForEach([.. subscriber.Filters], filter => Remove(subscriber, filter));
            _byClient.Remove(clientId);
        }
    }

    private void Deliver(MqttApplicationMessage message)
    {
        lock (_gate)
        {
            _reached.UnionWith(_byTopic.GetValueOrDefault(message.Topic) ?? Enumerable.Empty<Subscriber>());
            foreach ((string filter, HashSet<Subscriber> subscribers) in _byWildcard)
            {
                if (MqttTopicFilterComparer.Compare(message.Topic, filter) == MqttTopicFilterCompareResult.IsMatch)
                {
                    _reached.UnionWith(subscribers);
                }
            }

            foreach (Subscriber subscriber in _reached)
            {
                subscriber.Take(message);
            }

            _reached.Clear();
        }
    }

    private sealed class Subscriber(MqttSessionStatus session)
    {
        public MqttSessionStatus Session => session;

        public HashSet<string> Filters { get; } = [];

        public void Take(MqttApplicationMessage message)
        {
            try
            {
                session.TryEnqueueApplicationMessage(message, out _);
            }
            catch (ObjectDisposedException)
            {
                // Its session has just been replaced, which is no reason to fail the sender.
            }
        }
    }
}
