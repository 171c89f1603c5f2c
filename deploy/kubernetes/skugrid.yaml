# Needs the image, and a secret named skugrid with the keys SKUGRID_STORE and SKUGRID_API_KEY; see docs/cluster.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: skugrid
spec:
  replicas: 3
  selector:
    matchLabels:
      app: skugrid
  # Safe from version 0.2.0 on. From 0.1.0, scale to 0 first; see "Upgrading" in docs/cluster.md.
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app: skugrid
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The pause before stopping, and the 30 seconds that a node may take.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: skugrid
          image: skugrid:0.2.0
          args: [serve, --urls, "http://0.0.0.0:8080", --advertise, "$(POD_IP)", --silo-port, "11111"]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
          envFrom:
            - secretRef:
                name: skugrid
          ports:
            - name: http
              containerPort: 8080
            - name: silo
              containerPort: 11111
          lifecycle:
            # Requests still arrive until the service has dropped this pod.
            preStop:
              exec:
                command: [sleep, "5"]
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            timeoutSeconds: 5
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            timeoutSeconds: 6
          resources:
            requests:
              cpu: "1"
              memory: 1Gi
            limits:
              memory: 4Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # Large uploads are buffered here.
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: skugrid
spec:
  selector:
    app: skugrid
  ports:
    - name: http
      port: 80
      targetPort: http
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: skugrid
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app: skugrid
---
# The silo port asks for no key, so only other nodes may reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: skugrid
spec:
  podSelector:
    matchLabels:
      app: skugrid
  policyTypes: [Ingress]
  ingress:
    - ports:
        - port: http
    - from:
        - podSelector:
            matchLabels:
              app: skugrid
      ports:
        - port: silo
