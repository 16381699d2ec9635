import { Duration, Stack } from "aws-cdk-lib";
import type { HttpApi } from "aws-cdk-lib/aws-apigatewayv2";
import {
  Alarm,
  AlarmStatusWidget,
  ComparisonOperator,
  Dashboard,
  GraphWidget,
  type IMetric,
  MathExpression,
  Metric,
  TreatMissingData,
} from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Topic } from "aws-cdk-lib/aws-sns";
import { EmailSubscription } from "aws-cdk-lib/aws-sns-subscriptions";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { METRIC_NAMESPACE, type Metric as MetricName } from "../functions/topology.ts";
import type { Compute } from "./compute.ts";
import { type Messaging, WORK_QUEUES } from "./messaging.ts";
import type { Settled } from "./props.ts";

export interface MonitoringProps {
  environment: Settled;
  messaging: Messaging;
  compute: Compute;
  http: HttpApi;
  /** The webhook's dead letters. */
  undelivered?: IQueue | undefined;
}

/** Alarms, their topic and the dashboard. docs/runbook.md has a section for each alarm's name. */
export class Monitoring extends Construct {
  readonly topic: Topic;

  constructor(scope: Construct, id: string, { environment, messaging, compute, http, undelivered }: MonitoringProps) {
    super(scope, id);
    const prefix = `shipfold-${environment.name}`;
    this.topic = new Topic(this, "Alarms", { displayName: `${prefix} alarms`, enforceSSL: true });
    // Enforcing TLS replaces the topic's default policy, which is what let CloudWatch publish.
    this.topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal("cloudwatch.amazonaws.com")],
        actions: ["sns:Publish"],
        resources: [this.topic.topicArn],
        conditions: { StringEquals: { "aws:SourceAccount": Stack.of(this).account } },
      }),
    );
    for (const address of environment.alarmEmails ?? []) this.topic.addSubscription(new EmailSubscription(address));

    const own = (metricName: MetricName) =>
      new Metric({ namespace: METRIC_NAMESPACE, metricName, dimensionsMap: { service: prefix }, statistic: "Sum" });
    const perQueue = (of: (name: (typeof WORK_QUEUES)[number]) => Metric) =>
      WORK_QUEUES.map((name) => of(name).with({ label: name }));
    const perFunction = (of: (lambda: Compute["functions"]["api"]) => Metric) =>
      Object.entries(compute.functions).map(([label, lambda]) => of(lambda).with({ label }));
    const deadLetters = perQueue((name) => messaging.deadLetters[name].metricApproximateNumberOfMessagesVisible());
    const ages = perQueue((name) => messaging.queues[name].metricApproximateAgeOfOldestMessage());
    const errors = perFunction((lambda) => lambda.metricErrors());
    const across = (operation: "SUM" | "MAX", metrics: Metric[]) => {
      const usingMetrics = Object.fromEntries(metrics.map((metric) => [metric.label!, metric]));
      return new MathExpression({
        expression: `${operation}([${Object.keys(usingMetrics).join(",")}])`,
        usingMetrics,
        period: Duration.minutes(5),
      });
    };

    const alarm = (name: string, metric: IMetric, threshold: number, meaning: string) => {
      const made = new Alarm(this, name, {
        alarmName: environment.isNamed ? `${prefix}-${name}` : undefined,
        alarmDescription: `${meaning} See ${name} in docs/runbook.md.`,
        metric,
        threshold,
        evaluationPeriods: 1,
        comparisonOperator: ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
        treatMissingData: TreatMissingData.NOT_BREACHING,
      });
      made.addAlarmAction(new SnsAction(this.topic));
      return made;
    };
    const alarms = [
      alarm("DeadLetters", across("SUM", deadLetters), 1, "A message has run out of deliveries."),
      alarm("QueueAge", across("MAX", ages), 30 * 60, "A message has waited for half an hour."),
      alarm("FunctionErrors", across("SUM", errors), 1, "A function crashed or timed out."),
      alarm("StepErrors", own("StepErrors"), 5, "Steps of jobs are failing and being retried."),
      alarm("FailedJobs", own("JobsFailed"), 1, "A job has failed."),
      ...(undelivered
        ? [
            alarm(
              "UndeliveredEvents",
              undelivered.metricApproximateNumberOfMessagesVisible(),
              1,
              "The webhook did not take an event.",
            ),
          ]
        : []),
      alarm("ApiErrors", http.metricServerError(), 5, "The API is answering with server errors."),
      alarm("StalledJobs", own("JobsStalled"), 1, "The sweeper found a job that nothing was working on."),
      alarm(
        "RejectedEvents",
        messaging.queues.rejectedEvents.metricApproximateNumberOfMessagesVisible(),
        1,
        "An event was malformed, or was for no locker.",
      ),
    ];

    const graph = (title: string, left: IMetric[]) => new GraphWidget({ title, left, width: 8 });
    new Dashboard(this, "Dashboard", {
      dashboardName: environment.isNamed ? prefix : undefined,
      widgets: [
        [new AlarmStatusWidget({ alarms, width: 24, height: 3 })],
        [
          graph("Jobs", [own("JobsSucceeded"), own("JobsFailed"), own("JobsCancelled"), own("JobsStalled")]),
          graph("API calls", [
            http.metricCount({ statistic: "Sum" }),
            http.metricClientError(),
            http.metricServerError(),
          ]),
          graph("API latency, p95", [http.metricLatency({ statistic: "p95" })]),
        ],
        [
          graph(
            "Messages waiting",
            perQueue((name) => messaging.queues[name].metricApproximateNumberOfMessagesVisible()),
          ),
          graph("Age of the oldest message", ages),
          graph("Dead letters and rejected events", [...deadLetters, own("EventsRejected")]),
        ],
        [
          graph("Errors", [...errors, own("StepErrors")]),
          graph(
            "Longest run",
            perFunction((lambda) => lambda.metricDuration({ statistic: "Maximum" })),
          ),
          graph(
            "Throttles",
            perFunction((lambda) => lambda.metricThrottles()),
          ),
        ],
      ],
    });
  }
}
