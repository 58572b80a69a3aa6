apiVersion: apps/v1
kind: Deployment
metadata:
  name: pannier-product
spec:
  selector:
    matchLabels: { app.kubernetes.io/component: product }
  template:
    metadata:
      labels: { app.kubernetes.io/component: product }
    spec:
      containers:
        - name: pannier
          args: [serve, product]
          envFrom:
            - configMapRef: { name: pannier-settings }
            - secretRef: { name: pannier-secrets }
            - secretRef: { name: pannier-database }
          # An import sorts the rows of a large file there, and an uploaded picture waits there.
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: pannier-product
spec:
  selector: { app.kubernetes.io/component: product }
  ports:
    - { name: http, port: 4000, targetPort: http }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pannier-product
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: pannier-product }
  minReplicas: 2
  # Each replica takes up to 9 of the database's connections.
  maxReplicas: 4
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 100 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pannier-product
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app.kubernetes.io/component: product }
