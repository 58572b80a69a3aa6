apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-deployment
spec:
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    spec:
      automountServiceAccountToken: false
      # A Service named "pannier" would set PANNIER_PORT to a URL.
      enableServiceLinks: false
      # The shutdown delay, and then 25 seconds to finish.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        # The image's user "node". Kubernetes cannot tell from a name that it is not root.
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: pannier
          image: pannier
          ports:
            - { name: http, containerPort: 4000 }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          resources:
            requests: { cpu: 500m, memory: 384Mi }
            # A burst of 50-megapixel uploads takes an otherwise idle product service past 800 MB.
            limits: { memory: 1536Mi }
          # A subgraph listens only after its migrations, which get ten minutes.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 300
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
