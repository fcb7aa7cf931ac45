using System;
using System.Text;
using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;

namespace Bfdn.Robot.Esp32
{
    /// <summary>The robot's session on M2Mqtt. It touches no hardware.</summary>
    internal sealed class M2MqttLink : ILink
    {
        private const ushort KeepAliveS = 10;

        // M2Mqtt's queue has no limit of its own, and it fills while the socket is stuck.
        private const int QueueLimit = 16;

        private readonly Settings _settings;
        private readonly Topics _topics;
        private readonly string _name;
        private readonly string _up;
        private MqttClient? _client;
        private MqttReasonCode _answer;

        public M2MqttLink(Settings settings, string name)
        {
            _settings = settings;
            _topics = new Topics(settings.Mission);
            _name = name;
            _up = _topics.Up(name);
        }

        public bool IsOpen => _client != null && _client.IsConnected;

        public void Open(ReceiveQueue received)
        {
            // A client that has been connected once cannot be trusted to connect again. With no certificate given, TLS
            // checks the broker against those stored on the device.
            bool tls = _settings.BrokerTls;
            _client = new MqttClient(
                _settings.BrokerHost, _settings.BrokerPort, tls, null, null, tls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None);
            _client.Settings.InflightQueueSize = QueueLimit;
            _client.MqttMsgPublishReceived += (_, publish) => received.Post(publish.Message ?? new byte[0]);

            string presence = _topics.Presence(_name);
            SignIn(_client, presence);
            _client.Subscribe(new[] { _topics.Down(_name), _topics.State }, new[] { MqttQoSLevel.AtMostOnce, MqttQoSLevel.AtLeastOnce });
            _client.Publish(presence, Encoding.UTF8.GetBytes(Topics.Online), null, null, MqttQoSLevel.AtLeastOnce, true);
        }

        public void Close()
        {
            MqttClient? client = _client;
            _client = null;
            client?.Dispose();
        }

        public void Publish(byte[] buffer, int length)
        {
            // M2Mqtt keeps the array until its own thread has sent it.
            byte[] payload = new byte[length];
            Array.Copy(buffer, payload, length);
            _client!.Publish(_up, payload, null, null, MqttQoSLevel.AtMostOnce, false);
        }

        private void SignIn(MqttClient client, string presence)
        {
            // A broker hangs up after a refusal, and Connect then often throws that error in place of the refusal's code.
            _answer = MqttReasonCode.Success;
            client.ConnectionOpened += (_, opened) => _answer = opened.Message.ReturnCode;
            try
            {
                client.Connect(
                    clientId: _name,
                    username: _settings.BrokerPassword == null ? null : _settings.BrokerUser,
                    password: _settings.BrokerPassword,
                    willRetain: true,
                    willQosLevel: MqttQoSLevel.AtLeastOnce,
                    willFlag: true,
                    willTopic: presence,
                    willMessage: Topics.Offline,
                    cleanSession: true,
                    keepAlivePeriod: KeepAliveS);
            }
            catch (Exception problem)
            {
                if (_answer == MqttReasonCode.Success)
                {
                    string hint = _settings.BrokerTls ? ", or its certificate was not accepted" : "";
                    throw new InvalidOperationException(
                        "no answer from " + _settings.BrokerHost + ":" + _settings.BrokerPort + hint + ": " + problem.Message);
                }
            }

            if (_answer is MqttReasonCode.ConnectionRefusedBadUserNameOrPassword or MqttReasonCode.ConnectionRefusedNotAuthorized)
            {
                throw new InvalidOperationException("the broker refused the account: check broker_user and broker_password");
            }

            if (_answer != MqttReasonCode.Success)
            {
                throw new InvalidOperationException("the broker refused the robot, with code " + (int)_answer);
            }
        }
    }
}
